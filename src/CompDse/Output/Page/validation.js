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
        if (mode.compares === 'makespan')
            addMessageErrorCard(cards, mode.replay);
        addSubjectCard(cards, 'task', mode.tasks, ['jobs', ...timeKeysOf('response')]);
        addSubjectCard(cards, 'topic', mode.topics, ['written', 'taken']);
        addSubjectCard(cards, 'chain', mode.chains, ['instances', ...timeKeysOf('latency'), ...timeKeysOf('age'), ...timeKeysOf('reaction')]);
    }
}

function addComparisonCard(parent, mode) {
    // A mode holds its makespan, or the end of its last job, under the same keys as a measure holds its value.
    const end = { ...mode, name: mode.compares };
    const rows = [end, ...mode.measures].map(comparisonRow);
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

function timeKeysOf(series) {
    return ['mean', 'p99', 'max'].map(statistic => `${statistic}_${series}_s`);
}

// Adds a row for each figure that the trace shows of each task, topic or chain.
function addSubjectCard(parent, noun, subjects, keys) {
    if (subjects.length === 0)
        return;

    const rowsOf = subject => keys.filter(key => `traced_${key}` in subject).map(key => subjectRow(subject, key));
    const card = addCard(parent, `Each ${noun} against the trace`);
    card.append(table([noun, 'measure', 'traced', 'simulated', 'error'], subjects.flatMap(rowsOf)));
}

function subjectRow(subject, key) {
    const format = key.endsWith('_s') ? value => formatValue(value, 'Time') : value => formatNumber(value);
    const traced = subject[`traced_${key}`];
    const simulated = subject[`simulated_${key}`] ?? null;
    const measure = key.replace(/_s$/, '').replace('_', ' ');
    return [subject.name, measure, format(traced), format(simulated), formatRelativeError(traced, simulated)];
}

function formatRelativeError(traced, simulated) {
    if (!traced || simulated === null)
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
