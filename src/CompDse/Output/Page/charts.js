// The kinds of chart that the report uses.
'use strict';

// Okabe and Ito's colours, which stay apart for the colour-blind. Blue is what a faster clock shortens.
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#7a7a7a', '#b8ad22'];
const CAUSES = [['computing', '#0072b2'], ['waiting for a core', '#56b4e9'], ['network', '#009e73'], ['timers', '#cc79a7'], ['environment', '#e69f00']];

// Gives a function that draws, or draws again. An option may be a function of the chart's width.
function chart(parent, height) {
    const node = parent.appendChild(element('div', 'chart'));
    node.style.height = `${height}px`;
    let instance, present;
    const paint = () => {
        instance ??= echarts.init(node, null, { renderer: 'svg' });
        const option = typeof present === 'function' ? present(node.clientWidth) : present;
        instance.resize();
        instance.setOption({
            animation: false,
            color: COLOURS,
            grid: { left: 12, right: 24, top: 40, bottom: 12, outerBoundsMode: 'same' },
            tooltip: { confine: true, formatter: item => element('div', '', ...(item.data?.tip ?? []).map(line => element('div', '', line))) },
            ...option,
        }, true);
        instance.off('click');
        instance.on('click', item => item.data?.choose?.());
    };
    pending.push(paint);
    addEventListener('resize', paint);
    return option => {
        present = option;
        if (instance)
            paint();
    };
}

// Charts are first painted once the page is laid out, since only then is their width known.
const pending = [];

function finish() {
    pending.forEach(paint => paint());
    document.body.dataset.state = 'drawn';
}

const legend = () => ({ top: 4, type: 'scroll', formatter: name => shortened(name, 40) });

const valueAxis = (name, dimension, more = {}) => ({
    type: 'value', name: shortened(name, 50), nameLocation: 'middle', nameGap: 28,
    axisLabel: { formatter: value => figure(value, dimension), hideOverlap: true }, ...more,
});

const categoryAxis = (name, labels, more = {}) => ({
    type: 'category', name: shortened(name, 70), nameLocation: 'middle', nameGap: 28, data: labels,
    axisLabel: { formatter: label => shortened(label) }, ...more,
});

// One bar for each row, split by cause.
function causeBars(rows, axisName, isUpright) {
    const names = categoryAxis(axisName, rows.map(row => row.name), { inverse: !isUpright });
    const times = valueAxis('', 'Time');
    return {
        legend: legend(),
        xAxis: isUpright ? names : times,
        yAxis: isUpright ? times : names,
        series: CAUSES.map(([name, color], at) => ({
            name, color, type: 'bar', stack: 'path', barMaxWidth: 46,
            data: rows.map(row => ({ value: row.causes[at], tip: [row.title ?? row.name, `${name}: ${figure(row.causes[at], 'Time')}`], choose: row.choose })),
        })),
    };
}
