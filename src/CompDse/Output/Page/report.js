// Lays out the report: a header with a link to each section, the failed checks, and the sections.
'use strict';

function drawReport({ failures, sections }) {
    const header = document.body.appendChild(element('header', '', element('h1', '', 'CompDse report')));
    const main = document.body.appendChild(element('main', ''));
    main.append(...failures.map(text => element('p', 'failure', text)));

    sections.forEach(({ kind, title, data }, index) => {
        const section = main.appendChild(element('section', '', element('h2', '', title)));
        section.id = `section-${index + 1}`;
        const link = element('a', '', title);
        link.href = `#${section.id}`;
        header.append(' ', link);
        SECTIONS[kind](section, data);
    });
    finish();
}

drawReport(JSON.parse(document.getElementById('data').textContent));
