// The section that compares each traced design with its trace.
'use strict';

// The ranges in which the errors of the messages' times are counted, in the order of the data.
const ERROR_RANGES = ['under 1 ms', '1 to 10 ms', '10 to 100 ms', '100 ms to 1 s', '1 s or more'];
const ERROR_CHART_HEIGHT = 220;

SECTIONS.validation = drawValidationSection;

function drawValidationSection(section, { comparison, whyNot }) {
    if (whyNot) {
        section.append(warning(whyNot));
        return;
    }

    for (const mode of comparison.modes) {
        const cards = addDiv(section, 'cards');
        addComparisonCard(cards, mode);
        addMessageErrorCard(cards, mode.replay);
    }
}

function addComparisonCard(parent, mode) {
    // A mode holds its makespan under the same keys as a measure holds its value.
    const makespan = { ...mode, name: 'makespan' };
    const rows = [makespan, ...mode.measures].map(comparisonRow);
    const card = addCard(parent, `Mode ${mode.name}: the design as traced, against its trace`);
    card.append(table(['measure', 'traced', 'simulated', 'error'], rows));
}

function comparisonRow(measure) {
    const isTime = 'traced_s' in measure;
    const dimension = isTime ? 'Time' : 'Ratio';
    const traced = isTime ? measure.traced_s : measure.traced;
    const simulated = isTime ? measure.simulated_s : measure.simulated;
    return [
        measure.name,
        formatValue(traced, dimension),
        formatValue(simulated, dimension),
        formatRelativeError(traced, simulated),
    ];
}

function formatRelativeError(traced, simulated) {
    if (!traced)
        return '';

    const sign = simulated > traced ? '+' : '';
    return sign + formatValue(simulated / traced - 1, 'Ratio');
}

function addMessageErrorCard(parent, ranges) {
    const total = sumOf(ranges.map(range => range.messages)) || 1;
    const bars = ranges.map((range, index) => ({
        value: range.messages / total,
        tip: [ERROR_RANGES[index], `${formatNumber(range.messages)} messages`],
    }));

    const card = addCard(parent, 'Error in the times of messages');
    card.append(note("With the environment's messages replayed at their traced times."));
    const draw = addChart(card, ERROR_CHART_HEIGHT);
    draw({
        xAxis: categoryAxis('', ERROR_RANGES),
        yAxis: valueAxis('messages', 'Ratio', { max: 1 }),
        series: [{ type: 'bar', barMaxWidth: WIDEST_BAR, label: percentLabel('top'), data: bars }],
    });
}
