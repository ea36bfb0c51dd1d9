// The page's building blocks. Names reach it only as text nodes.
'use strict';

// What stands in place of a value that a design does not have.
const NO_VALUE = 'none';

function element(tag, className, ...children) {
    const node = document.createElement(tag);
    node.className = className;
    node.append(...children);
    return node;
}

// By the kind of a section, the function that draws it. It gets the section's element and its data.
const SECTIONS = {};

// By the kind of a model, the function that makes the cards about one design point. It gets the cards' parent and the
// details of all explained points, and gives a function that draws one point.
const POINT_CARDS = {};

const note = text => element('p', 'note', text);

function card(parent, title, className = '') {
    return parent.appendChild(element('div', `card ${className}`, element('h3', '', title)));
}

function table(headers, rows) {
    const row = (tag, cells) => element('tr', '', ...cells.map(cell => element(tag, '', cell)));
    const node = element('table', '', row('th', headers));
    rows.forEach(cells => node.append(row('td', cells)));
    return element('div', 'scroll', node);
}

// Shows nothing if there is no choice to make.
function chooser(parent, label, options, chosen, changed) {
    const select = element('select', '', ...options.map(option => element('option', '', option)));
    select.selectedIndex = chosen;
    select.onchange = () => changed(select.selectedIndex);
    if (options.length > 1)
        parent.append(element('label', '', label, select));
    return select;
}

function unitOf(value, dimension) {
    const units = { Time: [[' s', 1], [' ms', 1e3], [' µs', 1e6], [' ns', 1e9]], Ratio: [['%', 100]], Energy: [[' J', 1]], Number: [['', 1]], Count: [['', 1]] }[dimension];
    return units.find(([, factor]) => Math.abs(value) * factor >= 1) ?? units[0];
}

function figure(value, dimension) {
    if (value === null)
        return NO_VALUE;
    const [unit, factor] = unitOf(value, dimension);
    return (value * factor).toLocaleString('en-US', dimension === 'Ratio' ? { maximumFractionDigits: 1 } : { maximumSignificantDigits: 5 }) + unit;
}

// One unit and one number of decimals for a column, so that its digits line up.
function columnFormat(values, dimension) {
    const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const [unit, factor] = unitOf(largest, dimension);
    const decimals = { Ratio: 1, Count: 0 }[dimension] ?? Math.min(12, Math.max(0, 4 - Math.floor(Math.log10(largest * factor || 1))));
    return value => value === null ? NO_VALUE : (value * factor).toLocaleString('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals }) + unit;
}

const shortened = (text, most = 28) => text.length > most ? `${text.slice(0, most - 1)}…` : text;

// Gives the element that holds the code.
function codeCard(parent) {
    const code = element('pre', '');
    card(parent, 'This design in C#', 'wide').append(element('div', 'scroll', code));
    return code;
}
