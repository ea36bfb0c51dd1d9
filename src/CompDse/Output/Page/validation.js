// The section that compares each traced design with its trace.
'use strict';

SECTIONS.validation = (parent, { comparison, whyNot }) => {
    if (whyNot)
        parent.append(element('p', 'warning', whyNot));
    else
        comparison.modes.forEach(mode => validationCards(parent, mode));
};

function validationCards(parent, mode) {
    const RANGES = ['under 1 ms', '1 to 10 ms', '10 to 100 ms', '100 ms to 1 s', '1 s or more'];
    const cards = parent.appendChild(element('div', 'cards'));
    const rows = [{ ...mode, name: 'makespan' }, ...mode.measures].map(measure => 'traced_s' in measure
        ? [measure.name, measure.traced_s, measure.simulated_s, 'Time']
        : [measure.name, measure.traced, measure.simulated, 'Ratio']);
    card(cards, `Mode ${mode.name}: the design as traced, against its trace`).append(table(
        ['measure', 'traced', 'simulated', 'error'],
        rows.map(([name, traced, simulated, dimension]) =>
            [name, figure(traced, dimension), figure(simulated, dimension), traced ? (simulated > traced ? '+' : '') + figure(simulated / traced - 1, 'Ratio') : ''])));

    const total = mode.replay.reduce((sum, range) => sum + range.messages, 0) || 1;
    const node = card(cards, 'Error in the times of messages');
    node.append(note('With the environment\'s messages replayed at their traced times.'));
    chart(node, 220)({
        xAxis: categoryAxis('', RANGES),
        yAxis: valueAxis('messages', 'Ratio', { max: 1 }),
        series: [{
            type: 'bar', barMaxWidth: 46, label: { show: true, position: 'top', formatter: item => figure(item.value, 'Ratio') },
            data: mode.replay.map((range, at) => ({ value: range.messages / total, tip: [RANGES[at], `${range.messages.toLocaleString('en-US')} messages`] })),
        }],
    });
}
