// The schedule around a task's worst job or a chain's worst instance. A party is a task or a replayed process, and the
// party that the schedule is about is marked `own`. Times count from the job's release or the chain's first read.
'use strict';

const SCHEDULE_ROW_HEIGHT = 34;
const SCHEDULE_MARGINS = 135;
const ZOOM_SLIDER_HEIGHT = 18;
const ZOOM_SLIDER_ROOM = 44;

// The parties beyond this number share a row.
const MOST_PARTY_ROWS = 20;

const SLICE_THICKNESS = 16;
const JOB_LINE_THICKNESS = 2;
const SLICE_FONT_SIZE = 11;
const CHARACTER_WIDTH = 7;

// Releases stand below a row's bars and point up. Deadlines and preemptions stand above them.
const MARK_SIZE = 8;
const MARK_OFFSET = 12;
const DOWNWARD_TRIANGLE = 'path://M0 0 L2 0 L1 2 Z';

// A row with more marks of one kind than this has small marks, which leave its bars in view.
const MOST_LARGE_MARKS = 25;
const SMALL_MARK_SIZE = 4;

const OTHER_PARTY_COLOUR = '#9fb0c0';
const INSTANCE_COLOUR = 'rgba(230, 159, 0, 0.1)';
const ROW_KINDS = ['task', 'core'];

// Returns a function that offers the schedules of one timing, and draws the first.
function addScheduleCard(parent) {
    const card = addCard(parent, 'The schedule around the worst case that was seen', 'wide');
    const chooserArea = addDiv(card);
    const caption = addNote(card);
    const draw = addChart(card, SCHEDULE_MARGINS);

    return ({ schedules }) => {
        function redraw() {
            const schedule = schedules[whichSelect.selectedIndex];
            const rows = ROW_KINDS[rowSelect.selectedIndex] === 'task' ? rowsByParty(schedule) : rowsByCore(schedule);
            caption.textContent = scheduleCaption(schedule);
            draw(scheduleChart(schedule, rows), SCHEDULE_MARGINS + SCHEDULE_ROW_HEIGHT * rows.labels.length);
        }

        card.style.display = schedules.length > 0 ? '' : 'none';
        chooserArea.replaceChildren();
        const whichSelect = addChooser(chooserArea, 'Longest', chooserLabels(schedules), 0, redraw);
        const rowSelect = addChooser(chooserArea, 'A row for each', ROW_KINDS, 0, redraw);
        if (schedules.length > 0)
            redraw();
    };
}

function chooserLabels(items) {
    return items.map(item => shorten(item.name, LONGEST_CATEGORY_AXIS_NAME));
}

function scheduleCaption({ caption, truncated, to }) {
    let text = `${caption} The shading marks that span. Drag the ends of the slider to zoom.`;
    if (truncated)
        text += ` The picture ends after ${formatValue(to, 'Time')}, as it would hold too many slices.`;
    return text;
}

function spansHosts({ parties }) {
    return parties.some(party => party.host !== parties[0].host);
}

// If there are too many parties, the schedule's own parties and those that ran longest keep their rows.
function rowsByParty(schedule) {
    const runningTimes = new Map(schedule.parties.map(party => [party.id, party.own ? Infinity : 0]));
    for (const { party, start, end } of schedule.slices)
        runningTimes.set(party, runningTimes.get(party) + end - start);

    const longestFirst = [...runningTimes].sort((a, b) => b[1] - a[1]).map(([id]) => id);
    const hasSharedRow = longestFirst.length > MOST_PARTY_ROWS + 1;
    const kept = new Set(hasSharedRow ? longestFirst.slice(0, MOST_PARTY_ROWS) : longestFirst);
    const parties = schedule.parties.filter(party => party.own || kept.has(party.id));
    const rowByParty = new Map(parties.map((party, row) => [party.id, row]));

    const labels = parties.map(party => spansHosts(schedule) ? `${party.name} (${party.host})` : party.name);
    if (parties.length < schedule.parties.length)
        labels.push(`${formatNumber(schedule.parties.length - parties.length)} others`);
    return {
        labels,
        rowOfSlice: slice => rowByParty.get(slice.party) ?? parties.length,
        rowOfParty: party => rowByParty.get(party),
        namesSlice: slice => !rowByParty.has(slice.party),
    };
}

// Jobs and data belong to no core, so the schedule's own parties have rows for them below the cores.
function rowsByCore({ cores, parties }) {
    const own = parties.filter(party => party.own);
    const rowByCore = new Map(cores.map((core, row) => [core.id, row]));
    const rowByParty = new Map(own.map((party, index) => [party.id, cores.length + index]));
    return {
        labels: [...cores.map(core => `${core.host}: ${core.name}`), ...own.map(party => party.name)],
        rowOfSlice: slice => rowByCore.get(slice.core),
        rowOfParty: party => rowByParty.get(party),
        namesSlice: () => true,
    };
}

function scheduleChart(schedule, rows) {
    const view = {
        ...schedule,
        rows,
        partyById: new Map(schedule.parties.map(party => [party.id, party])),
        coreById: new Map(schedule.cores.map(core => [core.id, core])),
        jobsWithRows: schedule.jobs.filter(job => rows.rowOfParty(job.party) !== undefined),
    };
    const series = [...sliceSeries(view), jobLines(view), ...markSeries(view), dataLine(view)].filter(hasData);
    const axisName = schedule.isJob ? "time from the job's release" : "time from the chain's first read";
    return {
        legend: legend(),
        grid: { ...plotArea({ top: LEGEND_HEIGHT }), bottom: ZOOM_SLIDER_ROOM },
        xAxis: timeAxis(axisName, schedule.from, schedule.to),
        yAxis: categoryAxis('', rows.labels, { inverse: true, axisLine: { onZero: false }, splitLine: { show: true } }),
        dataZoom: [zoomSlider()],
        series: [...series, shadedSpan(0, Math.min(schedule.end, schedule.to))],
    };
}

function zoomSlider() {
    return {
        type: 'slider',
        filterMode: 'none',
        showDataShadow: false,
        showDetail: false,
        brushSelect: false,
        height: ZOOM_SLIDER_HEIGHT,
        bottom: CHART_MARGIN,
    };
}

function shadedSpan(start, end) {
    const data = [[{ xAxis: start }, { xAxis: end }]];
    return { type: 'line', data: [], markArea: { silent: true, itemStyle: { color: INSTANCE_COLOUR }, data } };
}

function sliceSeries({ slices, rows, partyById, coreById, isJob }) {
    function spanOf(slice) {
        const { name, host } = partyById.get(slice.party);
        const times = `${formatValue(slice.start, 'Time')} to ${formatValue(slice.end, 'Time')}`;
        const tip = [name, `${host}: ${coreById.get(slice.core).name}`, times];
        const text = rows.namesSlice(slice) ? name : '';
        return { value: [rows.rowOfSlice(slice), slice.start, slice.end], tip, text };
    }

    const isOwn = slice => partyById.get(slice.party).own;
    const others = slices.filter(slice => !isOwn(slice));
    return [
        spanSeries(isJob ? 'the task runs' : 'a member runs', BLUE, slices.filter(isOwn).map(spanOf), SLICE_THICKNESS),
        spanSeries('another runs', OTHER_PARTY_COLOUR, others.map(spanOf), SLICE_THICKNESS),
    ];
}

function jobTip(job, partyById) {
    const response = job.end === null ? 'not ended' : formatValue(job.end - job.release, 'Time');
    const { name } = partyById.get(job.party);
    return [name, `released: ${formatValue(job.release, 'Time')}`, `response time: ${response}`];
}

// A job's line lies behind its slices, so it is seen wherever the job waits.
function jobLines({ jobsWithRows, rows, partyById, to }) {
    const spans = jobsWithRows.map(job => ({
        value: [rows.rowOfParty(job.party), job.release, job.end ?? to],
        tip: jobTip(job, partyById),
    }));
    return { ...spanSeries('from release to end', NEUTRAL_COLOUR, spans, JOB_LINE_THICKNESS), z: 1 };
}

// The value of a span is its row, its start and its end. Its text is drawn if it fits.
function spanSeries(name, color, spans, thickness) {
    function renderItem({ dataIndex }, item) {
        const shape = frameRectangle(item, thickness);
        const text = spans[dataIndex].text ?? '';
        const bar = { type: 'rect', shape, style: { fill: color } };
        const fits = CHARACTER_WIDTH * text.length < shape.width;
        const fill = color === BLUE ? CARD_COLOUR : TEXT_COLOUR;
        const style = { text: fits ? text : '', fontSize: SLICE_FONT_SIZE, fill };
        return { ...bar, textContent: { style }, textConfig: { position: 'inside' } };
    }

    return { name, color, type: 'custom', clip: true, encode: { x: [1, 2], y: 0 }, data: spans, renderItem };
}

function markSeries({ jobsWithRows, slices, rows, partyById }) {
    const markOf = (job, time) => ({ value: [time, rows.rowOfParty(job.party)], tip: jobTip(job, partyById) });
    const deadlines = isLate => jobsWithRows
        .filter(job => job.deadline !== null && Boolean(job.late) === isLate)
        .map(job => markOf(job, job.deadline));
    const preemptions = slices.filter(slice => slice.preempted).map(slice => ({
        value: [slice.end, rows.rowOfSlice(slice)],
        tip: [partyById.get(slice.party).name, `preempted: ${formatValue(slice.end, 'Time')}`],
    }));

    const releases = jobsWithRows.map(job => markOf(job, job.release));
    return [
        marksOfOneKind('release', GREEN, 'triangle', MARK_OFFSET, releases),
        marksOfOneKind('preempted', PURPLE, 'diamond', -MARK_OFFSET, preemptions),
        marksOfOneKind('deadline', TEXT_COLOUR, DOWNWARD_TRIANGLE, -MARK_OFFSET, deadlines(false)),
        marksOfOneKind('missed deadline', VERMILION, DOWNWARD_TRIANGLE, -MARK_OFFSET, deadlines(true)),
    ];
}

// The value of a mark is its time and its row.
function marksOfOneKind(name, color, symbol, offset, data) {
    const countByRow = new Map();
    for (const { value: [, row] } of data)
        countByRow.set(row, (countByRow.get(row) ?? 0) + 1);

    const symbolSize = ([, row]) => countByRow.get(row) > MOST_LARGE_MARKS ? SMALL_MARK_SIZE : MARK_SIZE;
    const look = { color, symbol, symbolSize, symbolOffset: [0, offset], itemStyle: { opacity: 1 } };
    return { name, type: 'scatter', z: 4, ...look, data };
}

function dataLine({ data, rows, partyById }) {
    const steps = data.map(({ party, event, time }) => ({
        value: [time, rows.rowOfParty(party)],
        tip: [`${partyById.get(party).name} ${event}`, formatValue(time, 'Time')],
    }));
    const look = { color: ORANGE, symbol: 'circle', symbolSize: MARK_SIZE };
    return { name: 'path of the data', type: 'line', z: 5, ...look, data: steps };
}
