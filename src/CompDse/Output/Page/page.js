// The page's building blocks and its formats of numbers. Users' names reach the page only as text nodes.
'use strict';

// The text that stands in place of a value that a design does not have.
const NO_VALUE = 'none';

// The units of each dimension, the largest first. A value times a unit's factor is the number that is shown.
const UNITS = {
    Time: [
        { suffix: ' s', factor: 1 },
        { suffix: ' ms', factor: 1e3 },
        { suffix: ' µs', factor: 1e6 },
        { suffix: ' ns', factor: 1e9 },
    ],
    Ratio: [{ suffix: '%', factor: 100 }],
    Energy: [{ suffix: ' J', factor: 1 }],
    Number: [{ suffix: '', factor: 1 }],
    Count: [{ suffix: '', factor: 1 }],
};

const SIGNIFICANT_DIGITS = 5;

// A value that rests on recordings has only this many digits that mean something.
const ROUGH_DIGITS = 3;

const PERCENT_DECIMALS = 1;
const MOST_DECIMALS = 12;
const LONGEST_LABEL = 28;

// Each kind of section registers the function that draws it. The function gets the section's element and its data.
const SECTIONS = {};

// Each kind of model registers the function that makes the cards about one design point. The function gets the cards'
// parent and the details of all explained points, and returns a function that draws one point.
const POINT_CARDS = {};

function element(tag, className, ...children) {
    const node = document.createElement(tag);
    node.className = className;
    node.append(...children);
    return node;
}

function note(text) {
    return element('p', 'note', text);
}

function warning(text) {
    return element('p', 'warning', text);
}

function table(headers, rows) {
    const node = element('table', '', tableRow('th', headers));
    for (const cells of rows)
        node.append(tableRow('td', cells));
    return element('div', 'scroll', node);
}

function tableRow(cellTag, cells) {
    return element('tr', '', ...cells.map(cell => element(cellTag, '', cell)));
}

function addDiv(parent, className = '') {
    return parent.appendChild(element('div', className));
}

// Adds an empty note, whose text is set when a point is drawn.
function addNote(parent) {
    return parent.appendChild(note(''));
}

function addCard(parent, title, className = '') {
    const heading = element('h3', '', title);
    return parent.appendChild(element('div', `card ${className}`, heading));
}

// Adds the card for a design's code, and returns the element that holds the code.
function addCodeCard(parent) {
    const code = element('pre', '');
    addCard(parent, 'This design in C#', 'wide').append(element('div', 'scroll', code));
    return code;
}

// Returns a drop-down list. The list is added to the page only if there is a choice to make.
function addChooser(parent, label, options, chosenIndex, onChoice) {
    const select = element('select', '', ...options.map(option => element('option', '', option)));
    select.selectedIndex = chosenIndex;
    select.onchange = () => onChoice(select.selectedIndex);
    if (options.length > 1)
        parent.append(element('label', '', label, select));
    return select;
}

// The largest unit in which the value is at least 1.
function unitOf(value, dimension) {
    const units = UNITS[dimension];
    return units.find(unit => Math.abs(value) * unit.factor >= 1) ?? units[0];
}

function formatNumber(number, digits) {
    return number.toLocaleString('en-US', digits);
}

function formatValue(value, dimension, significantDigits = SIGNIFICANT_DIGITS) {
    if (value === null)
        return NO_VALUE;

    const unit = unitOf(value, dimension);
    const digits = dimension === 'Ratio'
        ? { maximumFractionDigits: PERCENT_DECIMALS }
        : { maximumSignificantDigits: significantDigits };
    return formatNumber(value * unit.factor, digits) + unit.suffix;
}

// Returns a function that formats a column's values with one unit and one number of decimals, so that digits line up.
function columnFormatter(values, dimension, isRough = false) {
    const largest = largestOf(values.map(value => Math.abs(value)));
    const unit = unitOf(largest, dimension);
    const decimals = columnDecimals(largest * unit.factor, dimension);
    const digits = isRough && dimension !== 'Ratio' && dimension !== 'Count'
        ? { minimumSignificantDigits: ROUGH_DIGITS, maximumSignificantDigits: ROUGH_DIGITS }
        : { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    return value => value === null ? NO_VALUE : formatNumber(value * unit.factor, digits) + unit.suffix;
}

function columnDecimals(largestShown, dimension) {
    if (dimension === 'Ratio')
        return PERCENT_DECIMALS;
    if (dimension === 'Count')
        return 0;

    const wholeDigits = 1 + Math.floor(Math.log10(largestShown || 1));
    return Math.min(MOST_DECIMALS, Math.max(0, SIGNIFICANT_DIGITS - wholeDigits));
}

function shorten(text, mostCharacters = LONGEST_LABEL) {
    return text.length > mostCharacters ? `${text.slice(0, mostCharacters - 1)}…` : text;
}

function sumOf(numbers) {
    return numbers.reduce((sum, number) => sum + number, 0);
}

// The result is never below zero. Unlike Math.max(...numbers), this takes a list of any length.
function largestOf(numbers) {
    return numbers.reduce((largest, number) => Math.max(largest, number), 0);
}
