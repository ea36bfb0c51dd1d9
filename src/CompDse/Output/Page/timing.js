// The timing of tasks and chains: the section of `compdse timing`, and the cards about one design point of an
// experiment. A series is the response times of a task, or the reaction times or the data ages of a chain.
'use strict';

const MOST_DEADLINE_ROWS = 30;
const DEADLINE_ROW_HEIGHT = 24;
const DEADLINE_CHART_MARGINS = 100;
const DEADLINE_BAR_WIDTH = 12;

// These are the places of a label at the top of a vertical line.
const LEFT_OF_LINE = 'insideEndTop';
const RIGHT_OF_LINE = 'insideEndBottom';

// The chart of deadlines ends at this share of the deadline, so that one very late task does not squeeze the others.
const LARGEST_SHARE_SHOWN = 2;
const SHARE_STEP = 0.25;

const DISTRIBUTION_HEIGHT = 300;
const DISTRIBUTIONS = [
    { key: 'tasks', title: 'Distribution of response times', label: 'Task' },
    { key: 'chains', title: "Distribution of a chain's times", label: 'Time' },
];

// A deadline or a bound beyond this many times the longest observation is left out, as it would squeeze the bars.
const FARTHEST_LIMIT = 8;
const ROOM_AFTER_LIMIT = 1.08;

// A single value among millions must still be seen.
const SMALLEST_BAR_SIZE = 3;

SECTIONS.timing = drawTimingSection;
POINT_CARDS.timing = addTimingPointCards;
POINT_CARDS.workloadWithChains = addWorkloadAndChainCards;

function drawTimingSection(section, timing) {
    if (timing.settings)
        section.append(note(`At ${timing.settings}.`));
    section.append(...timing.warnings.map(warning));

    const drawTiming = addTimingCards(addDiv(section, 'cards'), [timing]);
    drawTiming(timing);
}

function addTimingPointCards(parent, details) {
    const drawTiming = addTimingCards(parent, details);
    const code = addCodeCard(parent);
    return ({ detail }) => {
        drawTiming(detail);
        code.textContent = detail.code;
    };
}

function addWorkloadAndChainCards(parent, details) {
    const drawTiming = addTimingCards(parent, details.map(detail => detail.timing));
    const drawWorkload = addWorkloadCards(parent, details);
    return point => {
        drawTiming(point.detail.timing);
        drawWorkload(point);
    };
}

// Adds the cards that any of the timings needs, and returns a function that draws one timing in them.
function addTimingCards(parent, timings) {
    const painters = [addSummaryCard(parent)];
    if (timings.some(timing => timing.tasks.some(hasDeadline)))
        painters.push(addDeadlineCard(parent));

    const distributions = DISTRIBUTIONS.filter(({ key }) => timings.some(timing => timing[key].length > 0));
    for (const distribution of distributions)
        painters.push(addDistributionCard(parent, distribution, distributions.length === 1 ? 'wide' : ''));
    if (timings.some(timing => timing.schedules.length > 0))
        painters.push(addScheduleCard(parent));

    const tables = addDiv(addCard(parent, 'All figures', 'wide'));
    return timing => {
        for (const paint of painters)
            paint(timing);
        tables.replaceChildren(...timing.tables.flatMap(timingTable));
    };
}

function addSummaryCard(parent) {
    const summary = addDiv(addCard(parent, 'Summary', 'wide'));
    return ({ headline, tally, alarms, notes }) => {
        const failures = alarms.map(text => element('p', 'failure', text));
        const lead = element('p', '', headline, ' ', element('b', '', tally));
        summary.replaceChildren(lead, ...failures, ...notes.map(note));
    };
}

function timingTable({ title, remark, columns }) {
    const rows = columns[0].cells.map((_, row) => columns.map(column => tableCell(column.cells[row])));
    const heading = element('h4', '', title);
    return [heading, table(columns.map(column => column.header), rows), ...(remark ? [note(remark)] : [])];
}

function tableCell(text) {
    const cell = element('span', '', shorten(text, LONGEST_LEGEND_ENTRY));
    if (text.length > LONGEST_LEGEND_ENTRY)
        cell.title = text;
    return cell;
}

function hasDeadline(series) {
    return series.deadline !== null;
}

function seriesFigures(series) {
    const figures = [
        `mean: ${formatValue(series.mean, 'Time')}`,
        `p99: ${formatValue(series.p99, 'Time')}`,
        `max: ${series.cutShort ? 'at least ' : ''}${formatValue(series.max, 'Time')}`,
        `bound: ${formatValue(series.bound, 'Time')}`,
    ];
    return hasDeadline(series) ? [...figures, `deadline: ${formatValue(series.deadline, 'Time')}`] : figures;
}

function addDeadlineCard(parent) {
    const card = addCard(parent, 'Response times against the deadlines', 'wide');
    const caption = addNote(card);
    const draw = addChart(card, DEADLINE_CHART_MARGINS);
    return ({ tasks, taskCount }) => {
        const shown = tasks.filter(hasDeadline).slice(0, MOST_DEADLINE_ROWS);
        caption.textContent = "A bar ends at a task's longest response time, and has the colour of its verdict.";
        if (shown.length < taskCount)
            caption.textContent += ` Of ${formatNumber(taskCount)} tasks, these are the most critical with a deadline.`;
        if (shown.some(task => task.bound > LARGEST_SHARE_SHOWN * task.deadline))
            caption.textContent += ' A bound beyond the axis is not drawn.';
        draw(deadlineChart(shown), DEADLINE_CHART_MARGINS + DEADLINE_ROW_HEIGHT * shown.length);
    };
}

// The names on the left and the exact shares on the right are two axes with the same rows.
function deadlineChart(tasks) {
    const shares = tasks.flatMap(task => [task.max / task.deadline, task.bound / task.deadline]);
    const steps = Math.floor(Math.max(1, largestOf(shares)) / SHARE_STEP) + 1;
    const end = Math.min(LARGEST_SHARE_SHOWN, steps * SHARE_STEP);
    const rows = tasks.map((task, row) => ({ task, row, tip: [task.name, ...seriesFigures(task), task.verdict] }));

    function marks(key, shownRows) {
        const known = shownRows.filter(({ task }) => task[key] !== null);
        return known.map(({ task, row, tip }) => ({ value: [task[key] / task.deadline, row], tip }));
    }

    const bars = VERDICTS.map(({ name, color }) => ({
        name,
        color,
        type: 'bar',
        barWidth: DEADLINE_BAR_WIDTH,
        barGap: '-100%',
        data: marks('max', rows.filter(({ task }) => task.verdict === name)),
    }));
    const dots = { type: 'scatter', color: TEXT_COLOUR, z: 3, itemStyle: { opacity: 1, borderColor: CARD_COLOUR } };
    const means = { ...dots, name: 'mean', symbolSize: 7, data: marks('mean', rows) };
    const bounds = { ...dots, name: 'bound', symbol: 'diamond', symbolSize: 12, data: marks('bound', rows) };
    const plain = { inverse: true, axisTick: { show: false } };
    return {
        legend: legend(),
        grid: plotArea({ top: LEGEND_HEIGHT, right: CHART_MARGIN }),
        xAxis: valueAxis('share of the deadline', 'Ratio', { min: 0, max: end, interval: SHARE_STEP }),
        yAxis: [
            categoryAxis('', tasks.map(task => task.name), plain),
            categoryAxis('', tasks.map(shareLabel), { ...plain, axisLine: { show: false } }),
        ],
        series: [...bars, means, bounds].filter(hasData).concat(verticalLines([{ at: 1, color: VERMILION }])),
    };
}

function shareLabel({ max, deadline, cutShort }) {
    if (max === null)
        return 'no job';
    return (cutShort ? '≥ ' : '') + formatValue(max / deadline, 'Ratio');
}

// Returns a function that offers the series of one timing, and draws the first.
function addDistributionCard(parent, { key, title, label }, className) {
    const card = addCard(parent, title, className);
    const chooserArea = addDiv(card);
    const caption = addNote(card);
    const draw = addChart(card, DISTRIBUTION_HEIGHT);

    return timing => {
        const offered = timing[key];
        function drawSeries(index) {
            caption.textContent = distributionCaption(offered[index]);
            draw(distributionChart(offered[index]));
        }

        card.style.display = offered.length > 0 ? '' : 'none';
        chooserArea.replaceChildren();
        addChooser(chooserArea, label, chooserLabels(offered), 0, drawSeries);
        if (offered.length > 0)
            drawSeries(0);
    };
}

// The two lines may be close or coincide, so each has its label on the side that faces away from the other.
function limitsOf(series) {
    const isBoundFirst = series.bound < series.deadline;
    const deadlineSide = isBoundFirst ? RIGHT_OF_LINE : LEFT_OF_LINE;
    const boundSide = isBoundFirst ? LEFT_OF_LINE : RIGHT_OF_LINE;
    const limits = [
        { name: 'deadline', at: series.deadline, color: VERMILION, position: deadlineSide },
        { name: 'bound', at: series.bound, color: TEXT_COLOUR, position: boundSide },
    ];
    return limits.filter(limit => limit.at !== null);
}

function isOnAxis(limit, series) {
    return !series.max || limit.at <= FARTHEST_LIMIT * series.max;
}

function distributionCaption(series) {
    const sentences = [`${[series.name, ...seriesFigures(series)].join(', ')}.`];
    if (series.barCounts.length === 0)
        sentences.push('The run ended before there was any value.');
    if (series.bound === null)
        sentences.push(`There is no bound, because ${series.whyNoBound}.`);
    for (const limit of limitsOf(series).filter(limit => !isOnAxis(limit, series)))
        sentences.push(`The ${limit.name} lies far beyond the axis.`);
    return sentences.join(' ');
}

// The value of a data item is its start, its end and its share of all values.
function distributionChart(series) {
    const total = sumOf(series.barCounts);
    const bars = series.barCounts.map((count, index) => {
        const range = [series.barStarts[index], series.barEnds[index]];
        const times = range.map(time => formatValue(time, 'Time')).join(' to ');
        return { value: [...range, count / total], tip: [times, `${formatNumber(count)} of ${formatNumber(total)}`] };
    });
    const limits = limitsOf(series).filter(limit => isOnAxis(limit, series));
    const end = ROOM_AFTER_LIMIT * largestOf([series.max, ...limits.map(limit => limit.at)]);
    return {
        grid: plotArea(),
        xAxis: timeAxis('', 0, end || undefined),
        yAxis: valueAxis('share of the values', 'Ratio', bars.length > 0 ? { min: 0 } : { min: 0, max: 1 }),
        series: [
            { type: 'custom', encode: { x: [0, 1], y: 2 }, data: bars, renderItem: distributionBar },
            verticalLines(limits),
        ],
    };
}

// A bar that is too thin grows to the left, so that it never seems to pass a limit that it keeps.
function distributionBar(_, item) {
    const [left, top] = item.coord([item.value(0), item.value(2)]);
    const [right, bottom] = item.coord([item.value(1), 0]);
    const width = Math.max(right - left, SMALLEST_BAR_SIZE);
    const height = Math.max(bottom - top, SMALLEST_BAR_SIZE);
    return { type: 'rect', shape: { x: right - width, y: bottom - height, width, height }, style: { fill: BLUE } };
}
