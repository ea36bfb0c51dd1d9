// The cards about one design point of a queueing network.
'use strict';

const STEPS = [
    ['source, sink', ['Source', 'Sink'], 'circle', '#7a8794'],
    ['service', ['Visit'], 'rect', COLOURS[0]],
    ['delay', ['Delay'], 'roundRect', COLOURS[4]],
    ['allocate', ['Allocate'], 'triangle', COLOURS[5]],
    ['release', ['Release'], 'triangle', COLOURS[2]],
    ['decision, merge', ['Branch', 'Mark'], 'diamond', COLOURS[1]],
    ['fork, repeat, join', ['Fork', 'Repeat', 'Return'], 'rect', '#1d2733'],
    ['start a job', ['Start'], 'circle', COLOURS[3]],
];
const [COLUMN_WIDTH, ROW_HEIGHT] = [84, 66];

POINT_CARDS.queueing = queueingCards;

function queueingCards(parent, details) {
    const busyCard = card(parent, 'Utilisation');
    const headline = busyCard.appendChild(note(''));
    const busy = chart(busyCard, 260);
    const figures = card(parent, 'Job classes and stations').appendChild(element('div', ''));
    const graphCard = card(parent, 'The queueing network', 'wide');
    const graphNote = graphCard.appendChild(note(''));
    const extent = side => 1 + Math.max(...details.flatMap(detail => detail.steps.map(step => step.place[side])));
    const sheet = graphCard.appendChild(element('div', 'scroll sheet')).appendChild(element('div', ''));
    sheet.style.minWidth = `${extent(0) * COLUMN_WIDTH}px`;
    const graph = chart(sheet, 50 + extent(1) * ROW_HEIGHT);

    return ({ detail }) => {
        const cell = (each, key, unit, dimension) => key + unit in each ? `${figure(each[key + unit], dimension)} ± ${figure(+each[`${key}_margin${unit}`].toPrecision(2), dimension)}` : '';
        const limited = detail.stations.filter(station => 'utilisation' in station).sort((a, b) => b.utilisation - a.utilisation).slice(0, 12);
        headline.textContent = detail.headline;
        busy({
            grid: { left: 12, right: 48, top: 12, bottom: 12, outerBoundsMode: 'same' },
            xAxis: valueAxis('', 'Ratio', { max: 1 }),
            yAxis: categoryAxis('', limited.map(station => station.name), { inverse: true }),
            series: [{
                type: 'bar', barMaxWidth: 26, label: { show: true, position: 'right', formatter: item => figure(item.value, 'Ratio') },
                data: limited.map(station => ({ value: station.utilisation, tip: [`${station.name} (${station.kind})`, cell(station, 'utilisation', '', 'Ratio')] })),
            }],
        });
        figures.replaceChildren(
            table(['job class', 'response time', 'jobs a second'], detail.classes.map(each => [each.name, cell(each, 'response_time', '_s', 'Time'), cell(each, 'throughput', '', 'Number')])),
            table(['station', 'kind', 'population'], detail.stations.map(each => [each.name, each.kind, cell(each, 'population', '', 'Number')])));
        graphNote.textContent = 'Each job goes from left to right. Steps with the same name share a centre or a pool.'
            + (detail.stepCount > detail.steps.length ? ` The first ${detail.steps.length} of ${detail.stepCount} steps are drawn.` : '');
        graph(width => stepGraph(detail.steps, width / COLUMN_WIDTH, extent(1)));
    };
}

function stepGraph(steps, columns, rows) {
    const isBar = step => ['Fork', 'Repeat', 'Return'].includes(step.kind);
    const links = steps.flatMap((step, at) => step.targets.map((target, slot) => ({ at, target, probability: step.probabilities[slot] }))).filter(link => link.target < steps.length);
    return {
        legend: { ...legend(), left: 0, selectedMode: false, data: STEPS.map(([name, , icon]) => ({ name, icon })) },
        grid: { left: 0, right: 0, top: 44, bottom: 6, outerBoundsMode: 'none' },
        xAxis: { show: false, min: -0.5, max: columns - 0.5 },
        yAxis: { show: false, min: -0.4, max: rows - 0.4, inverse: true },
        series: [{
            type: 'graph', coordinateSystem: 'cartesian2d', edgeSymbol: ['none', 'arrow'], edgeSymbolSize: 7,
            categories: STEPS.map(([name, , symbol, color]) => ({ name, symbol, itemStyle: { color } })),
            data: steps.map(step => ({
                value: step.place, tip: step.tip.filter(Boolean), category: STEPS.findIndex(([, kinds]) => kinds.includes(step.kind)), symbolSize: isBar(step) ? [5, 20] : 16,
                label: { show: true, position: 'bottom', fontSize: 10, width: COLUMN_WIDTH - 6, overflow: 'break', color: '#1d2733', textBorderColor: '#fff', textBorderWidth: 3, formatter: () => shortened(step.label, 30) },
            })),
            links: links.map(({ at, target, probability }) => {
                const [across, down] = [0, 1].map(side => steps[target].place[side] - steps[at].place[side]);
                return {
                    source: at, target,
                    lineStyle: { color: '#7a8794', opacity: 0.9, curveness: down === 0 && across !== 1 ? 0.55 / across : 0 },
                    label: { show: probability !== undefined, fontSize: 10, formatter: () => figure(probability ?? 0, 'Ratio') },
                };
            }),
        }],
    };
}
