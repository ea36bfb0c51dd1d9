// Lays out the report: a header with a link to each section, the failed checks, and the sections.
'use strict';

function drawReport({ failures, sections }) {
    const heading = element('h1', '', 'CompDse report');
    const header = document.body.appendChild(element('header', '', heading));
    const main = document.body.appendChild(element('main', ''));
    main.append(...failures.map(text => element('p', 'failure', text)));

    for (const [index, { kind, title, data }] of sections.entries()) {
        const section = main.appendChild(element('section', '', element('h2', '', title)));
        section.id = `section-${index + 1}`;

        const link = element('a', '', title);
        link.href = `#${section.id}`;
        header.append(' ', link);

        const drawSection = SECTIONS[kind];
        drawSection(section, data);
    }

    paintCharts();
    document.body.dataset.state = 'drawn';
}

drawReport(JSON.parse(document.getElementById('data').textContent));
