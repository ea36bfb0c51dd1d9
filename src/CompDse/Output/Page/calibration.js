// The section about a calibration of delay models.
'use strict';

const DELAY_CHART_HEIGHT = 340;
const SPREAD_CHART_HEIGHT = 240;
const BITS_IN_A_MEGABIT = 1e6;

SECTIONS.calibration = drawCalibrationSection;

function drawCalibrationSection(section, { fits, best, sets, plotted, spreads }) {
    const counts = sets.map(set => `${set.name}: ${formatNumber(set.delays)}`).join('; ');
    section.append(element('p', '', `The best fit is ${best}.`));
    section.append(note(`Delays in each set. ${counts}. The plots are of the test set.`));

    const methods = fits.map(fit => fit.method);
    const select = addChooser(section, 'Model', methods, methods.indexOf(best), drawFit);

    const cards = addDiv(section, 'cards');
    const drawBySize = addChart(addCard(cards, 'Delay against size'), DELAY_CHART_HEIGHT);
    const drawAgainstMeasured = addChart(addCard(cards, 'Predicted against measured'), DELAY_CHART_HEIGHT);
    addSpreadCard(cards, methods, spreads);
    addParametersCard(cards, fits);
    drawFit(select.selectedIndex);

    function drawFit(fitIndex) {
        drawBySize(delayAgainstSize(plotted, fitIndex));
        drawAgainstMeasured(predictedAgainstMeasured(plotted, fitIndex));
    }
}

function delayAgainstSize(messages, fitIndex) {
    const measured = messages.map(message => [message.size, message.measured]);
    const predicted = messages.map(message => [message.size, message.predicted[fitIndex]]);
    return {
        legend: legend(),
        xAxis: valueAxis('bytes', 'Number'),
        yAxis: valueAxis('delay', 'Time'),
        series: [smallDots('measured', BACKGROUND_DOT_COLOUR, measured), smallDots('predicted', BLUE, predicted)],
    };
}

function predictedAgainstMeasured(messages, fitIndex) {
    const positions = messages.map(message => [message.measured, message.predicted[fitIndex]]);
    const longest = largestOf(messages.map(message => message.measured));
    return {
        xAxis: valueAxis('measured', 'Time'),
        yAxis: valueAxis('predicted', 'Time'),
        series: [smallDots('', BLUE, positions), diagonalLine(longest)],
    };
}

function addSpreadCard(parent, methods, spreads) {
    const boxes = spreads.map(({ quantiles }, index) => {
        const times = quantiles.map(quantile => formatValue(quantile, 'Time'));
        return { value: quantiles, tip: [methods[index], times.join(', ')] };
    });

    const card = addCard(parent, 'Error of each model', 'wide');
    card.append(note('Predicted less measured. A box spans the quartiles, and its whiskers 1% to 99%.'));
    const draw = addChart(card, SPREAD_CHART_HEIGHT);
    draw({
        grid: plotArea(),
        xAxis: valueAxis('', 'Time'),
        yAxis: categoryAxis('', methods, { inverse: true }),
        series: [{ type: 'boxplot', data: boxes }],
    });
}

function addParametersCard(parent, fits) {
    const formatError = columnFormatter(fits.map(fit => rootMeanSquare(fit.test)), 'Time');
    const headers = ['model', 'latency', 'rate', 'training RMS', 'test RMS', 'mean', 'median', 'least', 'most'];
    const rows = fits.map(fit => parametersRow(fit, formatError));
    addCard(parent, 'Parameters and errors', 'wide').append(table(headers, rows));
}

function parametersRow({ method, latency_s, rate_bps, training, test }, formatError) {
    const latency = latency_s === undefined ? '' : formatValue(latency_s, 'Time');
    const rate = rate_bps === undefined ? '' : `${formatValue(rate_bps / BITS_IN_A_MEGABIT, 'Number')} Mbit/s`;
    const errors = [rootMeanSquare(training), rootMeanSquare(test), test.mean_s, test.median_s, test.min_s, test.max_s];
    return [method, latency, rate, ...errors.map(formatError)];
}

function rootMeanSquare(errors) {
    return Math.sqrt(errors.mse_s2);
}
