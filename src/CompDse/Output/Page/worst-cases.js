// The worst cases of a flow set: the section of `compdse wctt`, and the cards about one design point of an experiment.
'use strict';

const VERDICTS = [['proven met', COLOURS[2]], ['undecided', COLOURS[1]], ['seen missed', COLOURS[5]], ['no deadline', '#7a8794']];
const MOST_RECEPTIONS = 500;

SECTIONS.worstCases = (parent, cases) => {
    const cards = parent.appendChild(element('div', 'cards'));
    worstCaseCards(cards, [cases])(cases);
};

POINT_CARDS.flows = (parent, details) => {
    const draw = worstCaseCards(parent, details);
    const code = codeCard(parent);
    return ({ detail }) => {
        draw(detail);
        code.textContent = detail.code;
    };
};

const receptionName = reception => `${reception.flow} → ${reception.target}`;

const receptionTip = reception => [
    receptionName(reception),
    `observed: ${figure(reception.observed_s, 'Time')}`,
    `bound: ${figure(reception.bound_s, 'Time')}`,
    `deadline: ${figure(reception.deadline_s, 'Time')}`,
];

// Makes cards with room for any of the results, and gives a function that draws one result in them.
function worstCaseCards(parent, results) {
    const summary = card(parent, 'Worst cases', 'wide').appendChild(element('div', ''));
    const progress = chart(card(parent, 'AMTT against the budget'), 320);
    const againstBound = chart(card(parent, 'Observed against the bound, where there is one'), 320);
    const drawFrames = framesCard(parent, results);
    const list = card(parent, 'Receptions, the most critical first', 'wide').appendChild(element('div', ''));
    return cases => {
        summary.replaceChildren(element('p', '', cases.headline), ...cases.notes.map(note));
        progress(amttCurve(cases));
        againstBound(observedAgainstBound(cases.receptions));
        drawFrames(cases);
        list.replaceChildren(...receptionList(cases));
    };
}

function amttCurve({ curve, receptions, runs }) {
    const milestones = curve.map(({ runs, amtt_s }) => ({ value: [runs, amtt_s], tip: [`${runs} runs`, figure(amtt_s, 'Time')] }));
    const series = [{ name: 'observed', type: 'line', symbolSize: 5, data: milestones }];
    if (receptions.every(reception => reception.bound_s !== null)) {
        const bounds = receptions.reduce((sum, reception) => sum + reception.bound_s, 0);
        series.push({ name: 'sum of the bounds', type: 'line', symbol: 'none', lineStyle: { type: 'dashed' }, data: [[1, bounds], [runs, bounds]] });
    }

    return { legend: legend(), xAxis: { ...valueAxis('runs', 'Number'), type: 'log' }, yAxis: valueAxis('AMTT', 'Time'), series };
}

function observedAgainstBound(receptions) {
    const bounded = receptions.filter(reception => reception.bound_s !== null);
    const dot = reception => ({ value: [reception.bound_s, reception.observed_s], tip: receptionTip(reception) });
    const byVerdict = VERDICTS.map(([name, color]) => ({
        name, color, type: 'scatter', symbolSize: 6, data: bounded.filter(reception => reception.verdict === name).map(dot),
    }));
    const longest = bounded.reduce((most, reception) => Math.max(most, reception.bound_s), 0);
    const diagonal = { type: 'line', color: '#7a8794', symbol: 'none', silent: true, lineStyle: { width: 1, type: 'dashed' }, data: [[0, 0], [longest, longest]] };
    return {
        legend: legend(),
        xAxis: valueAxis('bound', 'Time'),
        yAxis: valueAxis('observed', 'Time'),
        series: [...byVerdict.filter(series => series.data.length > 0), diagonal],
    };
}

// Gives a function that offers the timelines of one result, and draws the first.
function framesCard(parent, results) {
    const node = card(parent, 'The frames of a worst case', 'wide');
    const choice = node.appendChild(element('div', ''));
    const about = node.appendChild(note(''));
    const mostLinks = Math.max(...results.flatMap(cases => cases.timelines.map(({ links }) => links.length)));
    const draw = chart(node, 110 + 44 * mostLinks);
    return ({ receptions, timelines }) => {
        const show = index => {
            const figures = receptionTip(receptions[timelines[index].reception]).join(', ');
            about.textContent = `${figures}. Each row is a link of its route, and the line is its wait there.`;
            draw(timeline(timelines[index]));
        };
        choice.replaceChildren();
        chooser(choice, 'Reception', timelines.map(({ reception }) => receptionName(receptions[reception])), 0, show);
        show(0);
    };
}

function receptionList({ critical, receptions }) {
    const listed = critical.slice(0, MOST_RECEPTIONS).map(index => receptions[index]);
    const time = columnFormat(listed.map(reception => reception.observed_s), 'Time');
    const row = reception => [
        receptionName(reception),
        time(reception.observed_s),
        time(reception.bound_s),
        reception.deadline_s === null ? '' : time(reception.deadline_s),
        reception.verdict,
    ];
    const list = table(['reception', 'observed', 'bound', 'deadline', 'verdict'], listed.map(row));
    return listed.length < receptions.length ? [note(`These are the ${MOST_RECEPTIONS} most critical.`), list] : [list];
}

function timeline({ links, frames }) {
    const bars = (name, color, chosen, from, to, thickness) => ({
        name, color, type: 'custom', clip: true, encode: { x: [1, 2], y: 0 },
        data: frames.filter(chosen).map(frame => ({
            value: [frame.link, frame.times[from], frame.times[to]],
            tip: [frame.flow, ...['queued', 'starts', 'ends'].map((what, at) => `${what}: ${figure(frame.times[at], 'Time')}`)],
        })),
        renderItem: (_, item) => {
            const [left, y] = item.coord([item.value(1), item.value(0)]), [right] = item.coord([item.value(2), item.value(0)]);
            const width = right - left;
            return { type: 'rect', shape: { x: left, y: y - thickness / 2, width: Math.max(width > 3 ? width - 1 : width, 1), height: thickness }, style: { fill: color } };
        },
    });
    return {
        legend: legend(),
        xAxis: valueAxis('time from its release', 'Time'),
        yAxis: categoryAxis('', links, { inverse: true, axisLine: { onZero: false } }),
        series: [
            bars('its class', COLOURS[4], frame => !frame.own && frame.urgency === 0, 1, 2, 24),
            bars('more urgent', COLOURS[0], frame => frame.urgency > 0, 1, 2, 24),
            bars('less urgent', '#b5bec8', frame => frame.urgency < 0, 1, 2, 24),
            bars('its wait', '#1d2733', frame => frame.own, 0, 1, 2),
            bars('the message', COLOURS[5], frame => frame.own, 1, 2, 32),
        ].filter(series => series.data.length > 0),
    };
}
