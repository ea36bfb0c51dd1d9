// The cards about one design point of a queueing network.
'use strict';

// These kinds of step are drawn as narrow bars, as in an activity diagram.
const BAR_STEP_KINDS = ['Fork', 'Repeat', 'Return'];

// The entries of the graph's legend, each with the kinds of step that it stands for.
const STEP_CATEGORIES = [
    { name: 'source, sink', kinds: ['Source', 'Sink'], symbol: 'circle', color: NEUTRAL_COLOUR },
    { name: 'service', kinds: ['Visit'], symbol: 'rect', color: BLUE },
    { name: 'delay', kinds: ['Delay'], symbol: 'roundRect', color: SKY_BLUE },
    { name: 'allocate', kinds: ['Allocate'], symbol: 'triangle', color: VERMILION },
    { name: 'release', kinds: ['Release'], symbol: 'triangle', color: GREEN },
    { name: 'decision, merge', kinds: ['Branch', 'Mark'], symbol: 'diamond', color: ORANGE },
    { name: 'fork, repeat, join', kinds: BAR_STEP_KINDS, symbol: 'rect', color: TEXT_COLOUR },
    { name: 'start a job', kinds: ['Start'], symbol: 'circle', color: PURPLE },
];

const MOST_STATION_BARS = 12;
const STATION_CHART_HEIGHT = 260;
const WIDEST_STATION_BAR = 26;
const BAR_LABEL_WIDTH = 48;
const MARGIN_DIGITS = 2;

// The steps stand in a grid. A step's `place` is its column and its row.
const STEP_COLUMN_WIDTH = 84;
const STEP_ROW_HEIGHT = 66;
const STEP_GRAPH_TOP = 44;
const STEP_GRAPH_BOTTOM = 6;
const STEP_SIZE = 16;
const BAR_STEP_SIZE = [5, 20];
const STEP_FONT_SIZE = 10;
const STEP_LABEL_GAP = 6;
const LONGEST_STEP_LABEL = 30;
const BYPASS_CURVENESS = 0.55;

// A step stands this far into its column and its row, which leaves room for its label below.
const STEP_COLUMN_OFFSET = 0.5;
const STEP_ROW_OFFSET = 0.4;

POINT_CARDS.queueing = addQueueingCards;

function addQueueingCards(parent, details) {
    const utilisationCard = addCard(parent, 'Utilisation');
    const headlineNote = addNote(utilisationCard);
    const drawUtilisation = addChart(utilisationCard, STATION_CHART_HEIGHT);

    const tables = addDiv(addCard(parent, 'Job classes and stations'));

    // The graph has room for the largest network of any point.
    const places = details.flatMap(detail => detail.steps.map(step => step.place));
    const columns = 1 + largestOf(places.map(([column]) => column));
    const rows = 1 + largestOf(places.map(([, row]) => row));
    const graphCard = addCard(parent, 'The queueing network', 'wide');
    const graphNote = addNote(graphCard);
    const sheet = addDiv(addDiv(graphCard, 'scroll sheet'));
    sheet.style.minWidth = `${columns * STEP_COLUMN_WIDTH}px`;
    const drawGraph = addChart(sheet, STEP_GRAPH_TOP + rows * STEP_ROW_HEIGHT + STEP_GRAPH_BOTTOM);

    return ({ detail }) => {
        headlineNote.textContent = detail.headline;
        drawUtilisation(stationUtilisationBars(detail.stations));
        tables.replaceChildren(jobClassTable(detail.classes), stationTable(detail.stations));
        graphNote.textContent = stepGraphCaption(detail);
        drawGraph(width => stepGraph(detail.steps, width / STEP_COLUMN_WIDTH, rows));
    };
}

// The mean is undefined if the prediction has no such estimate.
function formatEstimate(mean, margin, dimension) {
    if (mean === undefined)
        return '';

    const roundedMargin = Number(margin.toPrecision(MARGIN_DIGITS));
    return `${formatValue(mean, dimension)} ± ${formatValue(roundedMargin, dimension)}`;
}

function stationUtilisationBars(stations) {
    const limited = stations.filter(station => 'utilisation' in station);
    const busiest = limited.sort((a, b) => b.utilisation - a.utilisation).slice(0, MOST_STATION_BARS);
    const bars = busiest.map(({ name, kind, utilisation, utilisation_margin }) => ({
        value: utilisation,
        tip: [`${name} (${kind})`, formatEstimate(utilisation, utilisation_margin, 'Ratio')],
    }));
    return {
        grid: plotArea({ right: BAR_LABEL_WIDTH }),
        xAxis: valueAxis('', 'Ratio', { max: 1 }),
        yAxis: categoryAxis('', busiest.map(station => station.name), { inverse: true }),
        series: [{ type: 'bar', barMaxWidth: WIDEST_STATION_BAR, label: percentLabel('right'), data: bars }],
    };
}

function jobClassTable(classes) {
    const rows = classes.map(jobClass => [
        jobClass.name,
        formatEstimate(jobClass.response_time_s, jobClass.response_time_margin_s, 'Time'),
        formatEstimate(jobClass.throughput, jobClass.throughput_margin, 'Number'),
    ]);
    return table(['job class', 'response time', 'jobs a second'], rows);
}

function stationTable(stations) {
    const rows = stations.map(station => [
        station.name,
        station.kind,
        formatEstimate(station.population, station.population_margin, 'Number'),
    ]);
    return table(['station', 'kind', 'population'], rows);
}

function stepGraphCaption({ steps, stepCount }) {
    let text = 'Each job goes from left to right. Steps with the same name share a centre or a pool.';
    if (stepCount > steps.length)
        text += ` The first ${steps.length} of ${stepCount} steps are drawn.`;
    return text;
}

function stepGraph(steps, columns, rows) {
    const legendEntries = STEP_CATEGORIES.map(({ name, symbol }) => ({ name, icon: symbol }));
    const series = {
        type: 'graph',
        coordinateSystem: 'cartesian2d',
        edgeSymbol: ['none', 'arrow'],
        edgeSymbolSize: 7,
        categories: STEP_CATEGORIES.map(({ name, symbol, color }) => ({ name, symbol, itemStyle: { color } })),
        data: steps.map(stepNode),
        links: stepLinks(steps),
    };
    return {
        legend: { ...legend(), left: 0, selectedMode: false, data: legendEntries },
        grid: { left: 0, right: 0, top: STEP_GRAPH_TOP, bottom: STEP_GRAPH_BOTTOM, outerBoundsMode: 'none' },
        xAxis: { show: false, min: -STEP_COLUMN_OFFSET, max: columns - STEP_COLUMN_OFFSET },
        yAxis: { show: false, min: -STEP_ROW_OFFSET, max: rows - STEP_ROW_OFFSET, inverse: true },
        series: [series],
    };
}

function stepNode(step) {
    return {
        value: step.place,
        tip: step.tip.filter(Boolean),
        category: STEP_CATEGORIES.findIndex(category => category.kinds.includes(step.kind)),
        symbolSize: BAR_STEP_KINDS.includes(step.kind) ? BAR_STEP_SIZE : STEP_SIZE,
        label: {
            ...nodeLabel(shorten(step.label, LONGEST_STEP_LABEL)),
            fontSize: STEP_FONT_SIZE,
            width: STEP_COLUMN_WIDTH - STEP_LABEL_GAP,
            overflow: 'break',
        },
    };
}

// A large network has only its first steps here, so a link to a later step is left out.
function stepLinks(steps) {
    const links = [];
    for (const [source, step] of steps.entries()) {
        for (const [branch, target] of step.targets.entries()) {
            if (target >= steps.length)
                continue;

            const curveness = linkCurveness(step, steps[target]);
            const lineStyle = { color: NEUTRAL_COLOUR, opacity: 0.9, curveness };
            links.push({ source, target, lineStyle, label: probabilityLabel(step.probabilities[branch]) });
        }
    }
    return links;
}

// A link within a row curves around the steps in its way, unless it leads to the next column.
function linkCurveness(sourceStep, targetStep) {
    const [sourceColumn, sourceRow] = sourceStep.place;
    const [targetColumn, targetRow] = targetStep.place;
    const columnsAcross = targetColumn - sourceColumn;
    const isBypass = targetRow === sourceRow && columnsAcross !== 1;
    return isBypass ? BYPASS_CURVENESS / columnsAcross : 0;
}

// Only the links of a decision have a probability.
function probabilityLabel(probability) {
    return {
        show: probability !== undefined,
        fontSize: STEP_FONT_SIZE,
        formatter: () => formatValue(probability ?? 0, 'Ratio'),
    };
}
