// The colours, axes and series that the report's charts share. A chart is described by an option of Apache ECharts.
// The report adds two members to a data item: `tip` is the lines of its tooltip, and `choose` is called on a click.
'use strict';

// Okabe and Ito's colours, which stay apart for the colour-blind.
const BLUE = '#0072b2';
const ORANGE = '#e69f00';
const GREEN = '#009e73';
const PURPLE = '#cc79a7';
const SKY_BLUE = '#56b4e9';
const VERMILION = '#d55e00';
const GREY = '#7a7a7a';
const YELLOW = '#b8ad22';
const SERIES_COLOURS = [BLUE, ORANGE, GREEN, PURPLE, SKY_BLUE, VERMILION, GREY, YELLOW];

const TEXT_COLOUR = '#1d2733';
const CARD_COLOUR = '#fff';
const NEUTRAL_COLOUR = '#7a8794';
const BACKGROUND_DOT_COLOUR = '#9fb0c0';

// The parts of a critical path, in the order of the data. A faster clock shortens only the two blue parts.
const CAUSES = [
    { name: 'computing', color: BLUE },
    { name: 'waiting for a core', color: SKY_BLUE },
    { name: 'network', color: GREEN },
    { name: 'timers', color: PURPLE },
    { name: 'environment', color: ORANGE },
];

// Sizes are in pixels, here and in the other scripts.
const CHART_MARGIN = 12;
const CHART_RIGHT_MARGIN = 24;
const LEGEND_HEIGHT = 40;
const AXIS_NAME_GAP = 28;
const WIDEST_BAR = 46;
const SMALL_DOT_SIZE = 4;

// The most characters of a name in each place.
const LONGEST_LEGEND_ENTRY = 40;
const LONGEST_VALUE_AXIS_NAME = 50;
const LONGEST_CATEGORY_AXIS_NAME = 70;

// Charts are first painted once the page is laid out, since only then is their width known.
const chartPainters = [];

// Adds a chart, and returns a function that draws an option in it, in place of the previous option. The option may be
// a function of the chart's width, and may come with a new height.
function addChart(parent, height) {
    const node = addDiv(parent, 'chart');
    node.style.height = `${height}px`;
    let instance;
    let currentOption;

    function paint() {
        instance ??= echarts.init(node, null, { renderer: 'svg' });
        const option = typeof currentOption === 'function' ? currentOption(node.clientWidth) : currentOption;
        const replacesPrevious = true;
        instance.resize();
        instance.setOption({ ...defaultOption(), ...option }, replacesPrevious);
        instance.off('click');
        instance.on('click', item => item.data?.choose?.());
    }

    chartPainters.push(paint);
    addEventListener('resize', paint);
    return (option, newHeight = height) => {
        currentOption = option;
        node.style.height = `${newHeight}px`;
        if (instance)
            paint();
    };
}

function paintCharts() {
    for (const paint of chartPainters)
        paint();
}

function defaultOption() {
    return {
        animation: false,
        color: SERIES_COLOURS,
        grid: plotArea({ top: LEGEND_HEIGHT }),
        tooltip: { confine: true, formatter: tooltipOf },
    };
}

function tooltipOf(item) {
    const lines = item.data?.tip ?? [];
    return element('div', '', ...lines.map(line => element('div', '', line)));
}

// The margins lie outside the axes' labels and names.
function plotArea({ top = CHART_MARGIN, right = CHART_RIGHT_MARGIN } = {}) {
    return { left: CHART_MARGIN, right, top, bottom: CHART_MARGIN, outerBoundsMode: 'same' };
}

function legend() {
    return { top: 4, type: 'scroll', formatter: name => shorten(name, LONGEST_LEGEND_ENTRY) };
}

function valueAxis(name, dimension, settings = {}) {
    return {
        type: 'value',
        name: shorten(name, LONGEST_VALUE_AXIS_NAME),
        nameLocation: 'middle',
        nameGap: AXIS_NAME_GAP,
        axisLabel: { formatter: value => formatValue(value, dimension), hideOverlap: true },
        ...settings,
    };
}

// An axis of time between two ends, which have no labels as they are seldom round.
function timeAxis(name, min, max) {
    const axis = valueAxis(name, 'Time', { min, max });
    return { ...axis, axisLabel: { ...axis.axisLabel, showMinLabel: min === 0, showMaxLabel: false } };
}

function categoryAxis(name, labels, settings = {}) {
    return {
        type: 'category',
        name: shorten(name, LONGEST_CATEGORY_AXIS_NAME),
        nameLocation: 'middle',
        nameGap: AXIS_NAME_GAP,
        data: labels,
        axisLabel: { formatter: label => shorten(label) },
        ...settings,
    };
}

// A label that shows a bar's value as a percentage.
function percentLabel(position) {
    return { show: true, position, formatter: item => formatValue(item.value, 'Ratio') };
}

// The label below a node of a graph. Its outline keeps it legible where it crosses a link.
function nodeLabel(text) {
    return {
        show: true,
        position: 'bottom',
        color: TEXT_COLOUR,
        textBorderColor: CARD_COLOUR,
        textBorderWidth: 3,
        formatter: () => text,
    };
}

// A series of many small dots, which do not respond to the mouse.
function smallDots(name, color, positions) {
    return { name, color, type: 'scatter', symbolSize: SMALL_DOT_SIZE, silent: true, data: positions };
}

// A dashed line on which both axes have the same value.
function diagonalLine(end) {
    return {
        type: 'line',
        color: NEUTRAL_COLOUR,
        symbol: 'none',
        silent: true,
        lineStyle: { width: 1, type: 'dashed' },
        data: [[0, 0], [end, end]],
    };
}

// Dashed lines across a chart, each at a value of the horizontal axis and with its name if it has one.
function verticalLines(lines) {
    const data = lines.map(({ at, color, name = '', position }) => ({
        xAxis: at,
        lineStyle: { color, width: 1.5 },
        label: { formatter: name, color, position },
    }));

    // By default the position is rounded to two decimals, which would move every time below 10 ms.
    return { type: 'line', data: [], markLine: { silent: true, symbol: 'none', precision: -1, data } };
}

function hasData(series) {
    return series.data.length > 0;
}

// A chart of critical paths, with one bar for each row, split by cause.
function causeBars(rows, { axisName = '', isUpright = false } = {}) {
    const names = categoryAxis(axisName, rows.map(row => row.name), { inverse: !isUpright });
    const times = valueAxis('', 'Time');
    return {
        legend: legend(),
        xAxis: isUpright ? names : times,
        yAxis: isUpright ? times : names,
        series: CAUSES.map((cause, index) => causeSeries(rows, cause, index)),
    };
}

function causeSeries(rows, { name, color }, causeIndex) {
    const data = rows.map(row => {
        const time = row.causes[causeIndex];
        const tip = [row.title ?? row.name, `${name}: ${formatValue(time, 'Time')}`];
        return { value: time, tip, choose: row.choose };
    });
    return { name, color, type: 'bar', stack: 'path', barMaxWidth: WIDEST_BAR, data };
}
