// The section about a calibration of delay models.
'use strict';

SECTIONS.calibration = calibrationSection;

function calibrationSection(parent, { fits, best, sets, plotted, spreads }) {
    const counts = sets.map(set => `${set.name}: ${set.delays.toLocaleString('en-US')}`).join('; ');
    parent.append(element('p', '', `The best fit is ${best}.`), note(`Delays in each set. ${counts}. The plots are of the test set.`));
    const select = chooser(parent, 'Model', fits.map(fit => fit.method), fits.findIndex(fit => fit.method === best), show);
    const cards = parent.appendChild(element('div', 'cards'));
    const bySize = chart(card(cards, 'Delay against size'), 340);
    const against = chart(card(cards, 'Predicted against measured'), 340);

    const spread = card(cards, 'Error of each model', 'wide');
    spread.append(note('Predicted less measured. A box spans the quartiles, and its whiskers 1% to 99%.'));
    chart(spread, 240)({
        grid: { left: 12, right: 24, top: 12, bottom: 12, outerBoundsMode: 'same' },
        xAxis: valueAxis('', 'Time'),
        yAxis: categoryAxis('', fits.map(fit => fit.method), { inverse: true }),
        series: [{ type: 'boxplot', data: spreads.map(({ quantiles }, at) => ({ value: quantiles, tip: [fits[at].method, quantiles.map(each => figure(each, 'Time')).join(', ')] })) }],
    });

    const time = columnFormat(fits.map(fit => Math.sqrt(fit.test.mse_s2)), 'Time');
    card(cards, 'Parameters and errors', 'wide').append(table(
        ['model', 'latency', 'rate', 'training RMS', 'test RMS', 'mean', 'median', 'least', 'most'],
        fits.map(({ method, latency_s, rate_bps, training, test }) => [
            method,
            latency_s === undefined ? '' : figure(latency_s, 'Time'),
            rate_bps === undefined ? '' : `${figure(rate_bps / 1e6, 'Number')} Mbit/s`,
            ...[Math.sqrt(training.mse_s2), Math.sqrt(test.mse_s2), test.mean_s, test.median_s, test.min_s, test.max_s].map(time),
        ])));
    show(select.selectedIndex);

    function show(at) {
        const dots = (name, color, place) => ({ name, color, type: 'scatter', symbolSize: 4, silent: true, data: plotted.map(place) });
        const longest = plotted.reduce((most, each) => Math.max(most, each.measured), 0);
        bySize({
            legend: legend(),
            xAxis: valueAxis('bytes', 'Number'),
            yAxis: valueAxis('delay', 'Time'),
            series: [dots('measured', '#9fb0c0', each => [each.size, each.measured]), dots('predicted', COLOURS[0], each => [each.size, each.predicted[at]])],
        });
        against({
            xAxis: valueAxis('measured', 'Time'),
            yAxis: valueAxis('predicted', 'Time'),
            series: [
                dots('', COLOURS[0], each => [each.measured, each.predicted[at]]),
                { type: 'line', color: '#7a8794', symbol: 'none', silent: true, lineStyle: { width: 1, type: 'dashed' }, data: [[0, 0], [longest, longest]] },
            ],
        });
    }
}
