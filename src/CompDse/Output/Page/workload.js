// The cards about one design point of a workload.
'use strict';

POINT_CARDS.workload = workloadCards;

function workloadCards(parent, details) {
    const height = details.some(detail => detail.hosts.length > 4) ? 600 : 360;
    const pathCard = card(parent, 'Critical path by process');
    const verdict = pathCard.appendChild(note(''));
    const byProcess = chart(pathCard, 320);
    const hostCard = card(parent, 'Utilisation, and the critical path by host');
    const utilisation = chart(hostCard, 170);
    const byHost = chart(hostCard, 200);
    const graphCard = card(parent, 'Processes on their hosts', 'wide');
    const graphNote = graphCard.appendChild(note(''));
    const graph = chart(graphCard, height);
    const code = codeCard(parent);

    return ({ detail, values }) => {
        const cut = detail.channelCount > detail.channels.length ? ` The ${detail.channels.length} busiest of ${detail.channelCount} channels are drawn.` : '';
        verdict.textContent = detail.verdict;
        byProcess(causeBars(detail.pathByProcess, '', false));
        byHost({ ...causeBars(detail.pathByHost, '', false), legend: { show: false }, grid: { left: 12, right: 24, top: 12, bottom: 12, outerBoundsMode: 'same' } });
        utilisation(utilisationBars(detail, values[0]));
        graphNote.textContent = `A process's area is its time on a core, and a channel's width its messages. Orange channels cross the network.${cut}`;
        graph(width => processGraph(detail, width, height));
        code.textContent = detail.code;
    };
}

function utilisationBars(detail, makespan) {
    const shares = detail.hosts.map((host, at) =>
        detail.processes.filter(process => process.host === at).reduce((sum, process) => sum + process.busy, 0) / (makespan * host.cores || 1));
    return {
        grid: { left: 12, right: 24, top: 22, bottom: 12, outerBoundsMode: 'same' },
        xAxis: categoryAxis('', detail.hosts.map(host => host.name)),
        yAxis: valueAxis('', 'Ratio', { max: 1, interval: 0.5 }),
        series: [{
            type: 'bar', color: '#7a8794', barMaxWidth: 46,
            label: { show: true, position: 'top', formatter: item => figure(item.value, 'Ratio') },
            data: detail.hosts.map((host, at) => ({ value: shares[at], tip: [`${host.name} (${host.description})`, `busy: ${figure(shares[at], 'Ratio')}`] })),
        }],
    };
}

// Hosts are discs in a grid, with the environment as a last one. The axes count pixels, so that discs and places share a scale.
function processGraph(detail, width, height) {
    const groups = detail.hosts.map((host, at) => ({
        name: `${shortened(host.name)} (${host.description})`,
        members: detail.processes.map((process, id) => ({ ...process, id })).filter(process => process.host === at),
    }));
    if (detail.endpoints.length > 0)
        groups.push({ name: 'environment', members: detail.endpoints.map((name, at) => ({ name, id: ~at })) });

    const cellOf = columns => Math.min(width / columns, height / Math.ceil(groups.length / columns));
    const columns = groups.map((_, at) => at + 1).reduce((best, each) => cellOf(each) > cellOf(best) ? each : best);
    const radius = Math.max(4, cellOf(columns) / 2 - 22);
    const busiest = detail.processes.reduce((most, process) => Math.max(most, process.busy), 1e-12);
    const crowd = Math.max(...groups.map(group => group.members.length));
    const discs = [], nodes = [], places = new Map();
    groups.forEach((group, at) => {
        const x = (at % columns + 0.5) * width / columns, y = (Math.floor(at / columns) + 0.5) * height / Math.ceil(groups.length / columns) + 10;
        discs.push({ value: [x, y], name: group.name });
        group.members.forEach((member, n) => {
            // A few stand in a ring, where their names have room, and many fill the disc like a sunflower's seeds.
            const count = group.members.length, isFew = count <= 12;
            const angle = isFew ? 2 * Math.PI * n / count - 2 : n * 2.39996;
            const distance = radius * (count === 1 ? 0 : isFew ? 0.6 : 0.92 * Math.sqrt((n + 0.5) / count));
            places.set(member.id, { index: nodes.length, group: at });
            nodes.push({
                value: [x + distance * Math.cos(angle), y + distance * Math.sin(angle)],
                symbol: member.id < 0 ? 'rect' : 'circle',
                symbolSize: member.id < 0 ? 14 : 4 + Math.min(40, radius / Math.sqrt(crowd)) * Math.sqrt(member.busy / busiest),
                itemStyle: { color: member.id < 0 ? '#7a8794' : COLOURS[0] },
                label: { show: isFew, position: 'bottom', color: '#1d2733', textBorderColor: '#fff', textBorderWidth: 3, formatter: () => shortened(member.name) },
                tip: member.id < 0 ? [member.name] : [member.name, `on a core: ${figure(member.busy, 'Time')}`],
            });
        });
    });

    const channels = detail.channels.filter(channel => places.has(channel.from) && places.has(channel.to));
    const links = channels.map(({ from, to, messages }) => ({
        source: places.get(from).index,
        target: places.get(to).index,
        tip: [`${nodes[places.get(from).index].tip[0]} → ${nodes[places.get(to).index].tip[0]}`, `${messages.toLocaleString('en-US')} messages`],
        lineStyle: {
            width: 0.5 + (channels.length > 60 ? 0.7 : 3) * messages / channels[0].messages,
            color: from >= 0 && to >= 0 && places.get(from).group !== places.get(to).group ? COLOURS[1] : '#7a8794',
            opacity: channels.length > 60 ? 0.35 : 0.8,
            curveness: 0.12,
        },
    }));
    return {
        grid: { left: 0, right: 0, top: 0, bottom: 0, outerBoundsMode: 'none' },
        xAxis: { show: false, min: 0, max: width },
        yAxis: { show: false, min: 0, max: height, inverse: true },
        series: [
            {
                type: 'scatter', silent: true, z: 1, data: discs, symbolSize: 2 * radius, itemStyle: { color: '#eaf0f6', borderColor: '#c5d0db', opacity: 1 },
                label: { show: true, position: 'top', color: '#1d2733', fontWeight: 'bold', formatter: item => item.name },
            },
            { type: 'graph', coordinateSystem: 'cartesian2d', z: 2, data: nodes, links, edgeSymbol: ['none', 'arrow'], edgeSymbolSize: channels.length > 60 ? 4 : 9, emphasis: { focus: 'adjacency' } },
        ],
    };
}
