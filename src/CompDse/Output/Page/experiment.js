// The section about one experiment. A point has the index of its label on each axis (`choices`), and a value in each
// column (`values`), which is null if the design has no such value.
'use strict';

const MOST_AXES_AS_COLUMNS = 12;
const MOST_POINTS_AS_COLUMNS = 100;
const MOST_CURVES = 40;
const MODEL_HASH_LENGTH = 12;
const SWEEP_CHART_HEIGHT = 300;
const SEARCH_CHART_HEIGHT = 340;
const OUTSIDE_CONSTRAINTS_COLOUR = '#e8c9c4';

// The worst designs of a search would squeeze its progress into a line, so the chart shows only this share of them.
const PROGRESS_SHARE_SHOWN = 0.75;

// A search's answer is drawn over the designs that it tried, and its start over both.
const ANSWER_LAYER = 5;
const START_LAYER = 6;

SECTIONS.experiment = drawExperimentSection;

// An experiment's data, with the selections and the texts that its cards share.
class ExperimentView {
    constructor(experiment) {
        this.search = experiment.search;
        this.total = experiment.total;
        this.axes = experiment.axes.map((axis, index) => ({ ...axis, index }));
        this.columns = experiment.columns.map((column, index) => ({ ...column, index }));

        // The results are the points of a sweep, or the answer of a search without its start.
        this.results = experiment.points;
        this.points = [...(this.search?.start ?? []), ...this.results];
        this.stablePoints = this.points.filter(point => !point.unstable);
        this.explainedPoints = this.points.filter(point => point.detail);
        this.best = this.points.find(point => point.id === `${experiment.best}`) ?? this.stablePoints[0];

        this.variedAxes = this.axes.filter(axis => this.points.some(point => !agreeOn(axis, point, this.points[0])));
        this.shownAxes = [this.axes, this.variedAxes].find(axes => axes.length <= MOST_AXES_AS_COLUMNS) ?? [];

        // The function that shows a point in the detail cards is set when those cards are added.
        this.showDetails = undefined;
    }

    titleOf(point) {
        const name = point.id === 'start' ? 'start' : `point ${point.id}`;
        const settings = settingsOf(point, this.shownAxes);
        return settings ? `${name}: ${settings}` : name;
    }

    // Returns the function for a click on the point, if the point has details.
    clickHandlerOf(point) {
        return point.detail && (() => this.showDetails(point));
    }

    // The data item that shows a point at a position in a chart.
    markOf(point, position) {
        const values = this.columns.map(column => `${column.name}: ${valueWithRange(point, column)}`);
        return { value: position, tip: [this.titleOf(point), ...values], choose: this.clickHandlerOf(point) };
    }
}

// The point's range in a column, with the number of its group of equal points. Only a model of several runs has ranges.
function rangeOf(point, column) {
    const range = point.ranges?.[column.index];
    return range?.low === undefined ? undefined : range;
}

function rangeText(range, format) {
    return range ? `${format(range.low)} to ${format(range.high)}` : '';
}

function valueWithRange(point, column) {
    const isRough = column.rough && column.dimension !== 'Count';
    const format = value => formatValue(value, column.dimension, isRough ? ROUGH_DIGITS : SIGNIFICANT_DIGITS);
    const range = rangeOf(point, column);
    return format(point.values[column.index]) + (range ? ` (${rangeText(range, format)})` : '');
}

function labelOn(axis, point) {
    return axis.labels[point.choices[axis.index]];
}

function agreeOn(axis, point, otherPoint) {
    return point.choices[axis.index] === otherPoint.choices[axis.index];
}

function settingsOf(point, axes) {
    return axes.map(axis => `${axis.name}=${labelOn(axis, point)}`).join(', ');
}

function drawExperimentSection(section, experiment) {
    const view = new ExperimentView(experiment);
    section.append(note(experimentHeadline(experiment)), ...experiment.notes.map(note));
    section.append(...experiment.warnings.map(warning));

    const overview = addDiv(section, 'cards');
    addOverviewCharts(overview, view);
    if (view.points.length === 0)
        return;

    addResultsCard(overview, view);
    if (view.shownAxes.length < view.axes.length)
        addSettingsCard(overview, view);
    if (view.best)
        addDetailCards(section, view);
}

function experimentHeadline({ headline, points, total, model }) {
    const sampled = points.length < total
        ? ` The charts and the table show ${formatNumber(points.length)} of them.`
        : '';
    return `${headline}.${sampled} Model ${model.slice(0, MODEL_HASH_LENGTH)}.`;
}

function addOverviewCharts(parent, view) {
    const { search } = view;
    const hasTriedDesigns = search?.tried.length > 0;
    if (hasTriedDesigns && search.objectives.length > 1)
        addFrontCard(parent, view);
    else if (hasTriedDesigns)
        addProgressCard(parent, view);
    else if (!search && view.variedAxes.length > 0 && view.best)
        addSweepCard(parent, view);

    if (view.explainedPoints.length > 1 && view.explainedPoints.every(point => point.detail.causes))
        addCriticalPathsCard(parent, view);
}

function addResultsCard(parent, view) {
    const columns = view.columns.flatMap(column => tableColumnsOf(view, column));
    const rows = view.points.map(point => {
        const labels = view.shownAxes.map(axis => labelOn(axis, point));
        return [point.id, ...columns.map(column => column.cellOf(point)), ...labels];
    });

    const columnNames = columns.map(column => column.header);
    const axisNames = view.shownAxes.map(axis => axis.name);
    addCard(parent, 'Results', 'wide').append(table(['point', ...columnNames, ...axisNames], rows));
}

// A measure's values, followed by their ranges and their groups of equal points if any point has those.
function tableColumnsOf(view, column) {
    const values = view.stablePoints.map(point => point.values[column.index]);
    const format = columnFormatter(values, column.dimension, column.rough);
    const columns = [{
        header: column.margin ? '±' : column.name,
        cellOf: point => point.unstable ? 'unstable' : format(point.values[column.index]),
    }];
    if (view.points.some(point => rangeOf(point, column)))
        columns.push({ header: '90% range', cellOf: point => rangeText(rangeOf(point, column), format) });
    if (view.points.some(point => rangeOf(point, column)?.group))
        columns.push({ header: 'equal', cellOf: point => `${rangeOf(point, column)?.group ?? ''}` });
    return columns;
}

// This table has a row for each axis, since there are too many axes for the columns of the results.
function addSettingsCard(parent, view) {
    const listed = view.points.slice(0, MOST_POINTS_AS_COLUMNS);
    const card = addCard(parent, 'Settings', 'wide');
    if (listed.length < view.points.length)
        card.append(note(`The first ${listed.length} points are shown. --json has all.`));

    const headers = ['axis', ...listed.map(point => point.id)];
    const rows = view.axes.map(axis => [axis.name, ...listed.map(point => labelOn(axis, point))]);
    card.append(table(headers, rows));
}

function addDetailCards(section, view) {
    const points = view.explainedPoints;
    const titles = points.map(point => view.titleOf(point));
    const bestIndex = points.indexOf(view.best);
    const select = addChooser(section, 'In detail', titles, bestIndex, index => drawPoint(points[index]));

    const drawPoint = addCardsOfEachKind(section, points);
    view.showDetails = point => {
        select.selectedIndex = points.indexOf(point);
        drawPoint(point);
    };
    drawPoint(view.best);
}

// An axis may give some points tasks or chains, so the points need not all have the same kind of cards. Returns a
// function that shows the cards of one point.
function addCardsOfEachKind(section, points) {
    const details = points.map(point => point.detail);
    const groups = [...new Set(details.map(detail => detail.cards))].map(kind => {
        const parent = addDiv(section, 'cards');
        const draw = POINT_CARDS[kind](parent, details.filter(detail => detail.cards === kind));
        return { kind, parent, draw };
    });
    return point => {
        for (const { kind, parent } of groups)
            parent.style.display = kind === point.detail.cards ? '' : 'none';
        groups.find(group => group.kind === point.detail.cards).draw(point);
    };
}

// One axis runs along the bottom, a second gives the curves, and any others stay as in the best point.
function addSweepCard(parent, view) {
    const axes = view.variedAxes;
    const measures = view.columns.filter(column => !column.margin);
    const labelCounts = axes.map(axis => axis.labels.length);
    const longestAxis = labelCounts.indexOf(largestOf(labelCounts));

    // Every experiment takes the first measure. For flows, tasks and steady queues, another that varies says more.
    const skipsFirst = view.best.detail.prefersOwnMeasures && measures.length > 1;
    const varies = ({ index }) => view.stablePoints.some(point => point.values[index] !== view.best.values[index]);
    const firstOwn = 1 + Math.max(0, measures.slice(1).findIndex(varies));
    const chosen = { measure: skipsFirst ? firstOwn : 0, along: longestAxis, curves: longestAxis === 0 ? 1 : 0 };

    const card = addCard(parent, 'Sweep');
    addChoice('Measure', measures, 'measure');
    addChoice('Along', axes, 'along');
    if (axes.length > 2)
        addChoice('Curves', axes, 'curves');
    const fixedNote = addNote(card);
    const draw = addChart(card, SWEEP_CHART_HEIGHT);
    redraw();

    function addChoice(label, options, key) {
        addChooser(card, label, options.map(option => option.name), chosen[key], index => {
            chosen[key] = index;
            redraw();
        });
    }

    function redraw() {
        const alongAxis = axes[chosen.along];
        const curvesIndex = chosen.curves === chosen.along ? (chosen.along + 1) % axes.length : chosen.curves;
        const curvesAxis = axes.length > 1 ? axes[curvesIndex] : undefined;
        const fixedAxes = axes.filter(axis => axis !== alongAxis && axis !== curvesAxis);
        const isOnCurve = point => !point.unstable && fixedAxes.every(axis => agreeOn(axis, point, view.best));

        const curves = curvesOf(view.results.filter(isOnCurve), curvesAxis);
        fixedNote.textContent = fixedAxes.length === 0 ? '' : `At ${settingsOf(view.best, fixedAxes)}.`;
        draw(sweepChart(view, curves, alongAxis, measures[chosen.measure]));
    }
}

// Groups points into one curve for each label of an axis, or into a single curve if there is no such axis.
function curvesOf(points, axis) {
    if (!axis)
        return [{ name: '', points }];

    return axis.labels.map((label, choice) => ({
        name: `${axis.name}=${label}`,
        points: points.filter(point => point.choices[axis.index] === choice),
    }));
}

function sweepChart(view, curves, axis, column) {
    const positionOf = point => [point.choices[axis.index], point.values[column.index]];
    const shownCurves = curves.filter(curve => curve.points.length > 0).slice(0, MOST_CURVES);
    const series = shownCurves.map(({ name, points }) => ({
        name,
        type: axis.ordered ? 'line' : 'bar',
        symbol: 'circle',
        symbolSize: 7,
        barMaxWidth: WIDEST_BAR,
        data: points.map(point => view.markOf(point, positionOf(point))),
    }));
    return {
        legend: legend(),
        xAxis: categoryAxis(axis.name, axis.labels),
        yAxis: valueAxis(column.name, column.dimension),
        series,
    };
}

function addCriticalPathsCard(parent, view) {
    const axes = view.variedAxes;
    const isByNumber = view.search || axes.length > 2;
    const axisName = isByNumber ? 'point' : axes.map(axis => axis.name).join(' / ');
    const rows = view.explainedPoints.map(point => ({
        name: isByNumber ? point.id : axes.map(axis => labelOn(axis, point)).join(' / '),
        title: view.titleOf(point),
        causes: point.detail.causes,
        choose: view.clickHandlerOf(point),
    }));

    let text = "A bar's height is the makespan. A faster clock shortens only the blue parts.";
    text += ' Click a bar for its details.';
    if (rows.length < view.total)
        text += ` ${rows.length} of ${formatNumber(view.total)} points are shown.`;

    const card = addCard(parent, 'Critical path of each point');
    card.append(note(text));
    const draw = addChart(card, SWEEP_CHART_HEIGHT);
    draw(causeBars(rows, { axisName, isUpright: true }));
}

function addFrontCard(parent, view) {
    const objectives = view.search.objectives.map(objective => view.columns[objective.column]);
    const chosen = { across: 1, up: 0 };

    const card = addCard(parent, 'Pareto front');
    if (objectives.length > 2) {
        addChoice('Across', 'across');
        addChoice('Up', 'up');
    }
    const draw = addChart(card, SEARCH_CHART_HEIGHT);
    redraw();

    function addChoice(label, key) {
        addChooser(card, label, objectives.map(column => column.name), chosen[key], index => {
            chosen[key] = index;
            redraw();
        });
    }

    function redraw() {
        draw(frontChart(view, objectives[chosen.across], objectives[chosen.up]));
    }
}

function frontChart(view, xColumn, yColumn) {
    const positionOf = point => [point.values[xColumn.index], point.values[yColumn.index]];
    const hasPosition = point => !positionOf(point).includes(null);
    const marksOf = points => points.filter(hasPosition).map(point => view.markOf(point, positionOf(point)));

    // A front of more than two objectives is no curve in the plane of two of them.
    const front = {
        name: 'front',
        type: view.search.objectives.length > 2 ? 'scatter' : 'line',
        z: ANSWER_LAYER,
        color: BLUE,
        symbol: 'circle',
        symbolSize: 9,
        data: marksOf(view.results),
    };
    const start = {
        name: 'start',
        type: 'scatter',
        z: START_LAYER,
        color: VERMILION,
        symbol: 'diamond',
        symbolSize: 13,
        data: marksOf(view.search.start),
    };
    return {
        legend: legend(),
        xAxis: objectiveAxis(xColumn),
        yAxis: objectiveAxis(yColumn),
        series: [...triedSeries(view.search.tried, positionOf), front, start],
    };
}

function addProgressCard(parent, view) {
    const { tried, objectives } = view.search;
    const { maximised } = objectives[0];
    const column = view.columns[objectives[0].column];
    const valueOf = design => design.values[column.index];

    const bestSoFar = {
        name: 'best so far',
        type: 'line',
        step: 'end',
        z: ANSWER_LAYER,
        color: BLUE,
        symbol: 'none',
        data: bestValuesSoFar(tried, valueOf, maximised),
    };
    const shown = withoutWorstDesigns(tried, valueOf, maximised);

    const draw = addChart(addCard(parent, 'Progress of the search'), SEARCH_CHART_HEIGHT);
    draw({
        legend: legend(),
        xAxis: valueAxis('evaluations', 'Number'),
        yAxis: objectiveAxis(column),
        series: [...triedSeries(shown, design => [design.number, valueOf(design)]), bestSoFar],
    });
}

// For each design within the constraints, gives its number and the best value up to and including it.
function bestValuesSoFar(tried, valueOf, isMaximised) {
    const betterOf = isMaximised ? Math.max : Math.min;
    const positions = [];
    let best;
    for (const design of tried.filter(design => design.allowed)) {
        const value = valueOf(design);
        best = betterOf(best ?? value, value);
        positions.push([design.number, best]);
    }
    return positions;
}

// Leaves out the worst designs, but none that is as good as the first allowed design, where the progress begins.
function withoutWorstDesigns(tried, valueOf, isMaximised) {
    const bestFirst = tried.map(valueOf).sort((a, b) => isMaximised ? b - a : a - b);
    const quantile = bestFirst[Math.floor(bestFirst.length * PROGRESS_SHARE_SHOWN)];
    const firstAllowed = tried.find(design => design.allowed);
    const firstValue = firstAllowed ? valueOf(firstAllowed) : bestFirst.at(-1);

    const worseOf = isMaximised ? Math.min : Math.max;
    const cutOff = worseOf(quantile, firstValue);
    return tried.filter(design => isMaximised ? valueOf(design) >= cutOff : valueOf(design) <= cutOff);
}

// The axis covers the range of the values, and need not include zero.
function objectiveAxis(column) {
    return valueAxis(column.name, column.dimension, { scale: true });
}

function triedSeries(tried, positionOf) {
    const within = tried.filter(design => design.allowed).map(positionOf);
    const outside = tried.filter(design => !design.allowed).map(positionOf);
    const series = [
        smallDots('tried', BACKGROUND_DOT_COLOUR, within),
        smallDots('outside the constraints', OUTSIDE_CONSTRAINTS_COLOUR, outside),
    ];
    return series.filter(hasData);
}
