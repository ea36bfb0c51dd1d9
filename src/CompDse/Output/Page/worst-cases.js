// The page of a search for worst cases.
'use strict';

const VERDICTS = [['proven met', COLOURS[2]], ['undecided', COLOURS[1]], ['seen missed', COLOURS[5]], ['no deadline', '#7a8794']];
const MOST_ROWS = 500;

const nameOf = each => `${each.flow} → ${each.target}`;
const timeOr = (value, otherwise) => value === null ? otherwise : figure(value, 'Time');

function worstCases(data) {
    const { receptions, timelines } = data;
    document.body.append(element('header', '', element('h1', '', 'CompDse worst cases')));
    const main = document.body.appendChild(element('main', '', element('h2', '', data.network), element('p', '', data.headline), ...data.notes.map(note)));
    const cards = main.appendChild(element('div', 'cards'));
    const bounds = receptions.every(each => each.bound_s !== null) ? receptions.reduce((sum, each) => sum + each.bound_s, 0) : null;
    chart(card(cards, 'AMTT against the budget'), 320)({
        legend: legend(),
        xAxis: { ...valueAxis('runs', 'Number'), type: 'log' },
        yAxis: valueAxis('AMTT', 'Time'),
        series: [
            { name: 'observed', type: 'line', symbolSize: 5, data: data.curve.map(each => ({ value: [each.runs, each.amtt_s], tip: [`${each.runs} runs`, figure(each.amtt_s, 'Time')] })) },
            ...bounds === null ? [] : [{ name: 'sum of the bounds', type: 'line', symbol: 'none', lineStyle: { type: 'dashed' }, data: [[1, bounds], [data.runs, bounds]] }],
        ],
    });

    const longest = receptions.reduce((most, each) => Math.max(most, each.bound_s ?? 0), 0);
    const tip = each => [nameOf(each), `observed: ${figure(each.observed_s, 'Time')}`, `bound: ${timeOr(each.bound_s, 'none')}`, `deadline: ${timeOr(each.deadline_s, 'none')}`];
    chart(card(cards, 'Observed against the bound, where there is one'), 320)({
        legend: legend(),
        xAxis: valueAxis('bound', 'Time'),
        yAxis: valueAxis('observed', 'Time'),
        series: [
            ...VERDICTS.map(([name, color]) => ({
                name, color, type: 'scatter', symbolSize: 6,
                data: receptions.filter(each => each.verdict === name && each.bound_s !== null).map(each => ({ value: [each.bound_s, each.observed_s], tip: tip(each) })),
            })).filter(series => series.data.length > 0),
            { type: 'line', color: '#7a8794', symbol: 'none', silent: true, lineStyle: { width: 1, type: 'dashed' }, data: [[0, 0], [longest, longest]] },
        ],
    });

    const frames = card(cards, 'The frames of a worst case', 'wide');
    chooser(frames, 'Reception', timelines.map(each => nameOf(receptions[each.reception])), 0, show);
    const about = frames.appendChild(note(''));
    const draw = chart(frames, 110 + 44 * Math.max(...timelines.map(each => each.links.length)));
    show(0);

    const listed = data.critical.slice(0, MOST_ROWS).map(at => receptions[at]);
    const time = columnFormat(listed.map(each => each.observed_s), 'Time');
    card(cards, listed.length < receptions.length ? `The ${MOST_ROWS} most critical receptions` : 'Receptions', 'wide').append(table(
        ['reception', 'observed', 'bound', 'deadline', 'verdict'],
        listed.map(each => [nameOf(each), time(each.observed_s), each.bound_s === null ? 'none' : time(each.bound_s), each.deadline_s === null ? '' : time(each.deadline_s), each.verdict])));
    finish();

    function show(at) {
        about.textContent = `${tip(receptions[timelines[at].reception]).join(', ')}. Each row is a link of its route, and the line is its wait there.`;
        draw(timeline(timelines[at]));
    }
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

worstCases(pageData());
