// The section about one experiment.
'use strict';

const MOST_AXES = 12, MOST_SETTINGS = 100;

SECTIONS.experiment = experimentSection;

function experimentSection(parent, experiment) {
    const { axes, columns, search } = experiment;
    const points = [...search?.start ?? [], ...experiment.points];
    const numbered = axes.map((axis, at) => ({ ...axis, at }));
    const varied = numbered.filter(axis => points.some(point => point.choices[axis.at] !== points[0].choices[axis.at]));
    const shown = [numbered, varied].find(some => some.length <= MOST_AXES) ?? [];
    const stable = points.filter(point => !point.unstable);
    const explained = points.filter(point => point.detail);
    const view = {
        ...experiment, varied, explained,
        best: points.find(point => point.id === `${experiment.best}`) ?? stable[0],
        labels: point => shown.map(axis => axis.labels[point.choices[axis.at]]),
        title: point => [point.id === 'start' ? 'start' : `point ${point.id}`, shown.map(axis => `${axis.name}=${axis.labels[point.choices[axis.at]]}`).join(', ')].filter(Boolean).join(': '),
        tip: point => [view.title(point), ...columns.map((column, at) => `${column.name}: ${figure(point.values[at], column.dimension)}`)],
        chooser: point => point.detail && (() => view.choose(point)),
    };

    const sampled = experiment.points.length < experiment.total ? ` The charts and the table show ${experiment.points.length.toLocaleString('en-US')} of them.` : '';
    parent.append(note(`${experiment.headline}.${sampled} Model ${experiment.model.slice(0, 12)}.`), ...experiment.warnings.map(text => element('p', 'warning', text)));
    const overview = parent.appendChild(element('div', 'cards'));
    if (search?.tried.length > 0)
        (search.objectives.length > 1 ? frontCard : progressCard)(overview, view);
    else if (!search && varied.length > 0 && view.best)
        curvesCard(overview, view);
    if (explained.length > 1 && view.best.detail.causes)
        pathsCard(overview, view);
    if (points.length === 0)
        return;

    const formats = columns.map((column, at) => columnFormat(stable.map(point => point.values[at]), column.dimension));
    card(overview, 'Results', 'wide').append(table(
        ['point', ...columns.map(column => column.margin ? '±' : column.name), ...shown.map(axis => axis.name)],
        points.map(point => [point.id, ...formats.map((format, at) => point.unstable ? 'unstable' : format(point.values[at])), ...view.labels(point)])));
    if (shown.length < axes.length)
        settingsCard(overview, axes, points);
    if (!view.best)
        return;

    const select = chooser(parent, 'In detail', explained.map(view.title), explained.indexOf(view.best), at => draw(explained[at]));
    const cards = parent.appendChild(element('div', 'cards'));
    const draw = POINT_CARDS[view.best.detail.cards](cards, explained.map(point => point.detail));
    view.choose = point => {
        select.selectedIndex = explained.indexOf(point);
        draw(point);
    };
    draw(view.best);
}

// A row for each axis, since there are too many of them for columns.
function settingsCard(parent, axes, points) {
    const listed = points.slice(0, MOST_SETTINGS);
    const node = card(parent, 'Settings', 'wide');
    if (listed.length < points.length)
        node.append(note(`The first ${listed.length} points are shown. --json has all.`));
    node.append(table(['axis', ...listed.map(point => point.id)], axes.map((axis, at) => [axis.name, ...listed.map(point => axis.labels[point.choices[at]])])));
}

// One axis runs along the bottom, a second gives the curves, and any others stay as in the best point.
function curvesCard(parent, view) {
    const node = card(parent, 'Sweep');
    const longest = view.varied.reduce((best, axis, at) => axis.labels.length > view.varied[best].labels.length ? at : best, 0);
    const measures = view.columns.map((column, at) => ({ ...column, at })).filter(column => !column.margin);

    // In a steady state, a queueing network's own measures say more than the length of its runs.
    const first = view.best.detail.steady && measures.length > 1 ? 1 : 0;
    const chosen = { column: measures[first].at, along: longest, by: longest === 0 ? 1 : 0 };
    const set = key => at => { chosen[key] = at; redraw(); };
    chooser(node, 'Measure', measures.map(column => column.name), first, at => set('column')(measures[at].at));
    chooser(node, 'Along', view.varied.map(axis => axis.name), chosen.along, set('along'));
    if (view.varied.length > 2)
        chooser(node, 'Curves', view.varied.map(axis => axis.name), chosen.by, set('by'));
    const held = node.appendChild(note(''));
    const draw = chart(node, 300);
    redraw();

    function redraw() {
        const along = view.varied[chosen.along], column = view.columns[chosen.column];
        const by = view.varied[chosen.by === chosen.along ? (chosen.along + 1) % view.varied.length : chosen.by];
        const others = view.varied.filter(axis => axis !== along && axis !== by);
        const slice = view.points.filter(point => !point.unstable && others.every(axis => point.choices[axis.at] === view.best.choices[axis.at]));
        const curves = by && by !== along ? by.labels.map((label, value) => [`${by.name}=${label}`, slice.filter(point => point.choices[by.at] === value)]) : [['', slice]];
        held.textContent = others.length === 0 ? '' : `At ${others.map(axis => `${axis.name}=${axis.labels[view.best.choices[axis.at]]}`).join(', ')}.`;
        draw({
            legend: legend(),
            xAxis: categoryAxis(along.name, along.labels),
            yAxis: valueAxis(column.name, column.dimension),
            series: curves.filter(([, members]) => members.length > 0).slice(0, 40).map(([name, members]) => ({
                name, type: along.ordered ? 'line' : 'bar', symbol: 'circle', symbolSize: 7, barMaxWidth: 46,
                data: members.map(point => ({ value: [point.choices[along.at], point.values[chosen.column]], tip: view.tip(point), choose: view.chooser(point) })),
            })),
        });
    }
}

function pathsCard(parent, view) {
    const node = card(parent, 'Critical path of each point');
    const isByNumber = view.search || view.varied.length > 2;
    const rows = view.explained.map(point => ({
        name: isByNumber ? point.id : view.varied.map(axis => axis.labels[point.choices[axis.at]]).join(' / '),
        title: view.title(point), causes: point.detail.causes, choose: view.chooser(point),
    }));
    const some = view.explained.length < view.total ? ` ${view.explained.length} of ${view.total.toLocaleString('en-US')} points are shown.` : '';
    node.append(note(`A bar's height is the makespan. A faster clock shortens only the blue parts. Click a bar for its details.${some}`));
    chart(node, 300)(causeBars(rows, isByNumber ? 'point' : view.varied.map(axis => axis.name).join(' / '), true));
}

function triedSeries(tried, place) {
    return [['tried', true, '#9fb0c0'], ['outside the constraints', false, '#e8c9c4']]
        .map(([name, allowed, color]) => ({ name, color, type: 'scatter', symbolSize: 4, silent: true, data: tried.filter(each => each.allowed === allowed).map(place) }))
        .filter(series => series.data.length > 0);
}

function frontCard(parent, view) {
    const node = card(parent, 'Pareto front');
    const objectives = view.search.objectives.map(objective => objective.column);
    const chosen = [1, 0];
    if (objectives.length > 2)
        ['Across', 'Up'].forEach((label, side) => chooser(node, label, objectives.map(at => view.columns[at].name), chosen[side], at => { chosen[side] = at; redraw(); }));
    const draw = chart(node, 340);
    redraw();

    function redraw() {
        const [x, y] = chosen.map(at => objectives[at]);
        const marks = points => points.filter(point => point.values[x] !== null && point.values[y] !== null).map(point => ({ value: [point.values[x], point.values[y]], tip: view.tip(point), choose: view.chooser(point) }));
        draw({
            legend: legend(),
            xAxis: valueAxis(view.columns[x].name, view.columns[x].dimension, { scale: true }),
            yAxis: valueAxis(view.columns[y].name, view.columns[y].dimension, { scale: true }),
            series: [
                ...triedSeries(view.search.tried, each => [each.values[x], each.values[y]]),
                { name: 'front', type: objectives.length > 2 ? 'scatter' : 'line', z: 5, color: COLOURS[0], symbol: 'circle', symbolSize: 9, data: marks(view.points) },
                { name: 'start', type: 'scatter', z: 6, color: COLOURS[5], symbol: 'diamond', symbolSize: 13, data: marks(view.search.start) },
            ],
        });
    }
}

function progressCard(parent, view) {
    const [{ column, maximised }] = view.search.objectives;
    let best;
    const records = view.search.tried.filter(each => each.allowed)
        .map(each => [each.number, best = (maximised ? Math.max : Math.min)(best ?? each.values[column], each.values[column])]);

    // The worst quarter would squeeze the progress into a line, so it is cut off, unless the start is among it.
    const values = view.search.tried.map(each => each.values[column]).sort((a, b) => maximised ? b - a : a - b);
    const edge = (maximised ? Math.min : Math.max)(values[Math.floor(values.length * 0.75)], records[0]?.[1] ?? values.at(-1));
    const shown = view.search.tried.filter(each => maximised ? each.values[column] >= edge : each.values[column] <= edge);
    chart(card(parent, 'Progress of the search'), 340)({
        legend: legend(),
        xAxis: valueAxis('evaluations', 'Number'),
        yAxis: valueAxis(view.columns[column].name, view.columns[column].dimension, { scale: true }),
        series: [
            ...triedSeries(shown, each => [each.number, each.values[column]]),
            { name: 'best so far', type: 'line', step: 'end', z: 5, color: COLOURS[0], symbol: 'none', data: records },
        ],
    });
}
