// The cards about one design point of a workload.
'use strict';

const PATH_BY_PROCESS_HEIGHT = 320;
const PATH_BY_HOST_HEIGHT = 200;
const HOST_UTILISATION_HEIGHT = 170;
const BAR_LABEL_HEIGHT = 22;

const PROCESS_GRAPH_HEIGHT = 360;
const LARGE_PROCESS_GRAPH_HEIGHT = 600;
const MOST_HOSTS_IN_SMALL_GRAPH = 4;

// A host is a disc, whose name stands above it.
const DISC_COLOUR = '#eaf0f6';
const DISC_BORDER_COLOUR = '#c5d0db';
const DISC_MARGIN = 22;
const DISC_NAME_OFFSET = 10;
const SMALLEST_DISC_RADIUS = 4;

// A few processes stand in a ring, where their names have room. More processes fill the disc in a spiral, unnamed.
// Angles are in radians, and the radii are shares of the disc's radius.
const MOST_NODES_IN_RING = 12;
const RING_START_ANGLE = -2;
const RING_RADIUS = 0.6;
const SPIRAL_RADIUS = 0.92;
const GOLDEN_ANGLE = 2.39996;

const ENDPOINT_SIZE = 14;
const IDLE_PROCESS_SIZE = 4;
const MOST_ADDED_PROCESS_SIZE = 40;
const PICOSECOND = 1e-12;

// Many channels are drawn thinner and fainter than a few. The busiest channel gets all of the added width.
const MOST_BOLD_CHANNELS = 60;
const BOLD_CHANNELS = { addedWidth: 3, opacity: 0.8, arrowSize: 9 };
const FAINT_CHANNELS = { addedWidth: 0.7, opacity: 0.35, arrowSize: 4 };
const THINNEST_CHANNEL = 0.5;
const CHANNEL_CURVENESS = 0.12;

POINT_CARDS.workload = addWorkloadCards;

function addWorkloadCards(parent, details) {
    const pathCard = addCard(parent, 'Critical path by process');
    const verdictNote = addNote(pathCard);
    const drawPathByProcess = addChart(pathCard, PATH_BY_PROCESS_HEIGHT);

    const hostCard = addCard(parent, 'Utilisation, and the critical path by host');
    const drawUtilisation = addChart(hostCard, HOST_UTILISATION_HEIGHT);
    const drawPathByHost = addChart(hostCard, PATH_BY_HOST_HEIGHT);

    const hasManyHosts = details.some(detail => detail.hosts.length > MOST_HOSTS_IN_SMALL_GRAPH);
    const graphHeight = hasManyHosts ? LARGE_PROCESS_GRAPH_HEIGHT : PROCESS_GRAPH_HEIGHT;
    const graphCard = addCard(parent, 'Processes on their hosts', 'wide');
    const graphNote = addNote(graphCard);
    const drawGraph = addChart(graphCard, graphHeight);

    const code = addCodeCard(parent);

    return ({ detail, values }) => {
        const makespan = values[0];
        verdictNote.textContent = detail.verdict;
        drawPathByProcess(causeBars(detail.pathByProcess));
        drawPathByHost({ ...causeBars(detail.pathByHost), legend: { show: false }, grid: plotArea() });
        drawUtilisation(hostUtilisationBars(detail, makespan));
        graphNote.textContent = processGraphCaption(detail);
        drawGraph(width => processGraph(detail, width, graphHeight));
        code.textContent = detail.code;
    };
}

function hostUtilisationBars({ hosts, processes }, makespan) {
    const bars = hosts.map((host, index) => {
        const processesOnHost = processes.filter(process => process.host === index);
        const busyTime = sumOf(processesOnHost.map(process => process.busy));
        const share = busyTime / (makespan * host.cores || 1);
        return { value: share, tip: [`${host.name} (${host.description})`, `busy: ${formatValue(share, 'Ratio')}`] };
    });
    return {
        grid: plotArea({ top: BAR_LABEL_HEIGHT }),
        xAxis: categoryAxis('', hosts.map(host => host.name)),
        yAxis: valueAxis('', 'Ratio', { max: 1, interval: 0.5 }),
        series: [
            { type: 'bar', color: NEUTRAL_COLOUR, barMaxWidth: WIDEST_BAR, label: percentLabel('top'), data: bars },
        ],
    };
}

function processGraphCaption({ channels, channelCount }) {
    let text = "A process's area is its time on a core, and a channel's width its messages.";
    text += ' Orange channels cross the network.';
    if (channelCount > channels.length)
        text += ` The ${channels.length} busiest of ${channelCount} channels are drawn.`;
    return text;
}

// Hosts are discs in a grid, and the environment is the last disc. The axes count pixels, so that the sizes of the
// discs and the positions of the nodes share a scale.
function processGraph(detail, width, height) {
    const groups = peerGroups(detail);
    const { centres, radius } = layOutDiscs(groups.length, width, height);
    const discs = groups.map((group, index) => ({ value: centres[index], name: group.name }));
    const peers = placePeers(groups, centres, radius);

    const largestGroup = largestOf(groups.map(group => group.members.length));
    const scale = {
        addedSize: Math.min(MOST_ADDED_PROCESS_SIZE, radius / Math.sqrt(largestGroup)),
        longestBusyTime: Math.max(PICOSECOND, largestOf(detail.processes.map(process => process.busy))),
    };
    const nodes = peers.map(peer => isEndpoint(peer) ? endpointNode(peer) : processNode(peer, scale));

    return {
        grid: { left: 0, right: 0, top: 0, bottom: 0, outerBoundsMode: 'none' },
        xAxis: { show: false, min: 0, max: width },
        yAxis: { show: false, min: 0, max: height, inverse: true },
        series: [discSeries(discs, radius), channelGraphSeries(nodes, peers, detail.channels)],
    };
}

// A peer is a process or an endpoint. As in the channels' ends, a process's id is its index, and an endpoint's id is
// the complement of its index.
function peerGroups({ hosts, processes, endpoints }) {
    const numbered = processes.map((process, id) => ({ ...process, id }));
    const groups = hosts.map((host, index) => ({
        name: `${shorten(host.name)} (${host.description})`,
        members: numbered.filter(process => process.host === index),
    }));
    if (endpoints.length > 0)
        groups.push({ name: 'environment', members: endpoints.map((name, index) => ({ name, id: ~index })) });
    return groups;
}

function isEndpoint(peer) {
    return peer.id < 0;
}

// Chooses the number of columns that gives the largest discs.
function layOutDiscs(count, width, height) {
    const cellSize = columns => Math.min(width / columns, height / Math.ceil(count / columns));
    let columns = 1;
    for (let candidate = 2; candidate <= count; candidate++) {
        if (cellSize(candidate) > cellSize(columns))
            columns = candidate;
    }

    const rows = Math.ceil(count / columns);
    const centres = [];
    for (let index = 0; index < count; index++) {
        const x = (index % columns + 0.5) * width / columns;
        const y = (Math.floor(index / columns) + 0.5) * height / rows + DISC_NAME_OFFSET;
        centres.push([x, y]);
    }
    return { centres, radius: Math.max(SMALLEST_DISC_RADIUS, cellSize(columns) / 2 - DISC_MARGIN) };
}

// Lists the members of all groups, each with its group and its position.
function placePeers(groups, centres, radius) {
    const peers = [];
    for (const [group, { members }] of groups.entries()) {
        const [x, y] = centres[group];
        const isNamed = members.length <= MOST_NODES_IN_RING;
        for (const [index, member] of members.entries()) {
            const { angle, shareOfRadius } = placeInDisc(index, members.length);
            const distance = radius * shareOfRadius;
            const position = [x + distance * Math.cos(angle), y + distance * Math.sin(angle)];
            peers.push({ ...member, group, position, isNamed });
        }
    }
    return peers;
}

function placeInDisc(index, count) {
    if (count > MOST_NODES_IN_RING)
        return { angle: index * GOLDEN_ANGLE, shareOfRadius: SPIRAL_RADIUS * Math.sqrt((index + 0.5) / count) };

    const angle = 2 * Math.PI * index / count + RING_START_ANGLE;
    return { angle, shareOfRadius: count === 1 ? 0 : RING_RADIUS };
}

function processNode(process, { addedSize, longestBusyTime }) {
    return {
        value: process.position,
        symbol: 'circle',
        symbolSize: IDLE_PROCESS_SIZE + addedSize * Math.sqrt(process.busy / longestBusyTime),
        itemStyle: { color: BLUE },
        label: peerLabel(process),
        tip: [process.name, `on a core: ${formatValue(process.busy, 'Time')}`],
    };
}

function endpointNode(endpoint) {
    return {
        value: endpoint.position,
        symbol: 'rect',
        symbolSize: ENDPOINT_SIZE,
        itemStyle: { color: NEUTRAL_COLOUR },
        label: peerLabel(endpoint),
        tip: [endpoint.name],
    };
}

function peerLabel(peer) {
    return { ...nodeLabel(shorten(peer.name)), show: peer.isNamed };
}

function discSeries(discs, radius) {
    return {
        type: 'scatter',
        silent: true,
        z: 1,
        data: discs,
        symbolSize: 2 * radius,
        itemStyle: { color: DISC_COLOUR, borderColor: DISC_BORDER_COLOUR, opacity: 1 },
        label: { show: true, position: 'top', color: TEXT_COLOUR, fontWeight: 'bold', formatter: item => item.name },
    };
}

// The nodes are in the order of the peers, and the busiest channel is the first.
function channelGraphSeries(nodes, peers, allChannels) {
    const nodeIndexById = new Map(peers.map((peer, index) => [peer.id, index]));
    const channels = allChannels.filter(channel => nodeIndexById.has(channel.from) && nodeIndexById.has(channel.to));
    const style = channels.length > MOST_BOLD_CHANNELS ? FAINT_CHANNELS : BOLD_CHANNELS;

    function linkOf({ from, to, messages }) {
        const source = nodeIndexById.get(from);
        const target = nodeIndexById.get(to);
        return {
            source,
            target,
            tip: [`${peers[source].name} → ${peers[target].name}`, `${formatNumber(messages)} messages`],
            lineStyle: {
                width: THINNEST_CHANNEL + style.addedWidth * messages / channels[0].messages,
                color: crossesNetwork(peers[source], peers[target]) ? ORANGE : NEUTRAL_COLOUR,
                opacity: style.opacity,
                curveness: CHANNEL_CURVENESS,
            },
        };
    }

    return {
        type: 'graph',
        coordinateSystem: 'cartesian2d',
        z: 2,
        data: nodes,
        links: channels.map(linkOf),
        edgeSymbol: ['none', 'arrow'],
        edgeSymbolSize: style.arrowSize,
        emphasis: { focus: 'adjacency' },
    };
}

function crossesNetwork(sender, receiver) {
    return !isEndpoint(sender) && !isEndpoint(receiver) && sender.group !== receiver.group;
}
