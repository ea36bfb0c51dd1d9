// The worst cases of a flow set: the section of `compdse wctt`, and the cards about one design point of an experiment.
'use strict';

const VERDICTS = [
    { name: 'proven met', color: GREEN },
    { name: 'undecided', color: ORANGE },
    { name: 'seen missed', color: VERMILION },
    { name: 'no deadline', color: NEUTRAL_COLOUR },
];

const MOST_RECEPTIONS = 500;
const WORST_CASE_CHART_HEIGHT = 320;

// A timeline has a row for each link, and further room for its legend and its axis.
const TIMELINE_ROW_HEIGHT = 44;
const TIMELINE_MARGINS = 110;
const LESS_URGENT_COLOUR = '#b5bec8';

// A bar that is wider than this gives up a pixel, which sets it apart from the next frame.
const WIDEST_BAR_WITHOUT_GAP = 3;

// A frame has three times on a link. A bar reaches from one of them to the next.
const FRAME_TIMES = ['queued', 'starts', 'ends'];
const WAIT_BAR = { from: 0, to: 1, thickness: 2 };
const OTHER_FRAME_BAR = { from: 1, to: 2, thickness: 24 };
const MESSAGE_BAR = { from: 1, to: 2, thickness: 32 };

SECTIONS.worstCases = drawWorstCaseSection;
POINT_CARDS.flows = addFlowCards;

function drawWorstCaseSection(section, cases) {
    const drawCases = addWorstCaseCards(addDiv(section, 'cards'), [cases]);
    drawCases(cases);
}

function addFlowCards(parent, details) {
    const drawCases = addWorstCaseCards(parent, details);
    const code = addCodeCard(parent);
    return ({ detail }) => {
        drawCases(detail);
        code.textContent = detail.code;
    };
}

// Adds cards with room for any of the results, and returns a function that draws one result in them.
function addWorstCaseCards(parent, results) {
    const summary = addDiv(addCard(parent, 'Worst cases', 'wide'));
    const drawProgress = addChart(addCard(parent, 'AMTT against the budget'), WORST_CASE_CHART_HEIGHT);
    const boundCard = addCard(parent, 'Observed against the bound, where there is one');
    const drawAgainstBound = addChart(boundCard, WORST_CASE_CHART_HEIGHT);
    const drawFrames = addFramesCard(parent, results);
    const list = addDiv(addCard(parent, 'Receptions, the most critical first', 'wide'));

    return cases => {
        summary.replaceChildren(element('p', '', cases.headline), ...cases.notes.map(note));
        drawProgress(amttCurve(cases));
        drawAgainstBound(observedAgainstBound(cases.receptions));
        drawFrames(cases);
        list.replaceChildren(...receptionList(cases));
    };
}

function receptionName(reception) {
    return `${reception.flow} → ${reception.target}`;
}

function receptionTip(reception) {
    return [
        receptionName(reception),
        `observed: ${formatValue(reception.observed_s, 'Time')}`,
        `bound: ${formatValue(reception.bound_s, 'Time')}`,
        `deadline: ${formatValue(reception.deadline_s, 'Time')}`,
    ];
}

function hasBound(reception) {
    return reception.bound_s !== null;
}

function amttCurve({ curve, receptions, runs }) {
    const milestones = curve.map(milestone => ({
        value: [milestone.runs, milestone.amtt_s],
        tip: [`${milestone.runs} runs`, formatValue(milestone.amtt_s, 'Time')],
    }));
    const series = [{ name: 'observed', type: 'line', symbolSize: 5, data: milestones }];

    if (receptions.every(hasBound)) {
        const sumOfBounds = sumOf(receptions.map(reception => reception.bound_s));
        series.push({
            name: 'sum of the bounds',
            type: 'line',
            symbol: 'none',
            lineStyle: { type: 'dashed' },
            data: [[1, sumOfBounds], [runs, sumOfBounds]],
        });
    }

    return {
        legend: legend(),
        xAxis: valueAxis('runs', 'Number', { type: 'log' }),
        yAxis: valueAxis('AMTT', 'Time'),
        series,
    };
}

function observedAgainstBound(receptions) {
    const bounded = receptions.filter(hasBound);
    const dotOf = reception => ({ value: [reception.bound_s, reception.observed_s], tip: receptionTip(reception) });
    const byVerdict = VERDICTS.map(({ name, color }) => {
        const dots = bounded.filter(reception => reception.verdict === name).map(dotOf);
        return { name, color, type: 'scatter', symbolSize: 6, data: dots };
    });
    const largestBound = largestOf(bounded.map(reception => reception.bound_s));
    return {
        legend: legend(),
        xAxis: valueAxis('bound', 'Time'),
        yAxis: valueAxis('observed', 'Time'),
        series: [...byVerdict.filter(hasData), diagonalLine(largestBound)],
    };
}

// Returns a function that offers the timelines of one result, and draws the first.
function addFramesCard(parent, results) {
    const card = addCard(parent, 'The frames of a worst case', 'wide');
    const chooserArea = addDiv(card);
    const caption = addNote(card);
    const linkCounts = results.flatMap(cases => cases.timelines.map(timeline => timeline.links.length));
    const draw = addChart(card, TIMELINE_MARGINS + TIMELINE_ROW_HEIGHT * largestOf(linkCounts));

    return ({ receptions, timelines }) => {
        function drawTimeline(index) {
            const timeline = timelines[index];
            const figures = receptionTip(receptions[timeline.reception]).join(', ');
            caption.textContent = `${figures}. Each row is a link of its route, and the line is its wait there.`;
            draw(timelineChart(timeline));
        }

        const names = timelines.map(timeline => receptionName(receptions[timeline.reception]));
        chooserArea.replaceChildren();
        addChooser(chooserArea, 'Reception', names, 0, drawTimeline);
        drawTimeline(0);
    };
}

// A frame's urgency is relative to the message whose worst case this is. That message's frames are marked `own`.
function timelineChart({ links, frames }) {
    const ofMessage = frames.filter(frame => frame.own);
    const ofSameClass = frames.filter(frame => !frame.own && frame.urgency === 0);
    const moreUrgent = frames.filter(frame => frame.urgency > 0);
    const lessUrgent = frames.filter(frame => frame.urgency < 0);
    const series = [
        frameSeries('its class', SKY_BLUE, ofSameClass, OTHER_FRAME_BAR),
        frameSeries('more urgent', BLUE, moreUrgent, OTHER_FRAME_BAR),
        frameSeries('less urgent', LESS_URGENT_COLOUR, lessUrgent, OTHER_FRAME_BAR),
        frameSeries('its wait', TEXT_COLOUR, ofMessage, WAIT_BAR),
        frameSeries('the message', VERMILION, ofMessage, MESSAGE_BAR),
    ];
    return {
        legend: legend(),
        xAxis: valueAxis('time from its release', 'Time'),
        yAxis: categoryAxis('', links, { inverse: true, axisLine: { onZero: false } }),
        series: series.filter(hasData),
    };
}

// The value of a data item is its link, its start and its end.
function frameSeries(name, color, frames, { from, to, thickness }) {
    const data = frames.map(frame => {
        const times = FRAME_TIMES.map((label, index) => `${label}: ${formatValue(frame.times[index], 'Time')}`);
        return { value: [frame.link, frame.times[from], frame.times[to]], tip: [frame.flow, ...times] };
    });
    return {
        name,
        color,
        type: 'custom',
        clip: true,
        encode: { x: [1, 2], y: 0 },
        data,
        renderItem: (_, item) => ({ type: 'rect', shape: frameRectangle(item, thickness), style: { fill: color } }),
    };
}

// However short a frame is, its bar is at least one pixel wide.
function frameRectangle(item, thickness) {
    const link = item.value(0);
    const [left, middle] = item.coord([item.value(1), link]);
    const [right] = item.coord([item.value(2), link]);
    const fullWidth = right - left;
    const width = fullWidth > WIDEST_BAR_WITHOUT_GAP ? fullWidth - 1 : fullWidth;
    return { x: left, y: middle - thickness / 2, width: Math.max(width, 1), height: thickness };
}

function receptionList({ critical, receptions }) {
    const listed = critical.slice(0, MOST_RECEPTIONS).map(index => receptions[index]);
    const formatTime = columnFormatter(listed.map(reception => reception.observed_s), 'Time');
    const rows = listed.map(reception => [
        receptionName(reception),
        formatTime(reception.observed_s),
        formatTime(reception.bound_s),
        reception.deadline_s === null ? '' : formatTime(reception.deadline_s),
        reception.verdict,
    ]);

    const list = table(['reception', 'observed', 'bound', 'deadline', 'verdict'], rows);
    if (listed.length === receptions.length)
        return [list];
    return [note(`These are the ${MOST_RECEPTIONS} most critical.`), list];
}
