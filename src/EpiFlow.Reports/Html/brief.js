'use strict';

// The page is whole without this script. It adds values on hover and on focus, and sorting and searching of the regions.

function create(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

// Shows the row of a chart's table that is nearest the pointer, or that the arrow keys have reached.
function addReadout(plot) {
  const table = plot.parentElement.querySelector('table');
  const rows = table.tBodies[0].rows;
  const cursor = create('div', { className: 'cursor', hidden: true });
  const readout = create('div', { className: 'readout', role: 'status' });
  const placeOf = index => Number(rows[index].dataset.at);
  let shown = rows.length - 1;

  function show(index) {
    shown = Math.max(0, Math.min(rows.length - 1, index));
    const headings = table.tHead.rows[0].cells;
    const lines = [...rows[shown].cells].map((cell, column) => cell.textContent && `${headings[column].textContent}: ${cell.textContent}`);
    readout.textContent = lines.filter(Boolean).join('\n');

    const at = placeOf(shown);
    readout.style.left = at > 50 ? '' : `min(${at}% + 10px, 30%)`;
    readout.style.right = at > 50 ? `min(${100 - at}% + 10px, 30%)` : '';
    cursor.style.left = `${at}%`;
    cursor.hidden = false;
  }

  function hide() {
    readout.textContent = '';
    cursor.hidden = true;
  }

  function follow(event) {
    const box = plot.getBoundingClientRect();
    const at = 100 * (plot.matches('.across') ? (event.clientY - box.top) / box.height : (event.clientX - box.left) / box.width);
    const distances = [...rows].map((_, index) => Math.abs(placeOf(index) - at));
    show(distances.indexOf(Math.min(...distances)));
  }

  plot.append(cursor, readout);
  plot.tabIndex = 0;
  plot.role = 'group';
  plot.ariaLabel += ' The left and right arrow keys read them out.';
  plot.addEventListener('pointermove', follow);
  plot.addEventListener('pointerdown', follow);
  plot.addEventListener('pointerleave', event => event.pointerType === 'touch' || hide());
  plot.addEventListener('focus', () => show(shown));
  plot.addEventListener('blur', hide);
  plot.addEventListener('keydown', event => {
    const next = { ArrowLeft: shown - 1, ArrowRight: shown + 1, Home: 0, End: rows.length - 1 }[event.key];
    if (next !== undefined) {
      event.preventDefault();
      show(next);
    } else if (event.key === 'Escape') {
      hide();
    }
  });
}

// Names sort from A, and numbers from the highest. A cell with no value comes last either way.
function addSorting(table, body) {
  const headings = [...table.tHead.rows[0].cells];
  headings.forEach((heading, column) => {
    const button = create('button', { type: 'button' }, ...heading.childNodes);
    heading.append(button);
    button.addEventListener('click', () => {
      const ascending = heading.ariaSort ? heading.ariaSort === 'descending' : column === 0;
      const sign = ascending ? 1 : -1;
      const compare = (first, second) => {
        if (column === 0) {
          return sign * first.textContent.localeCompare(second.textContent, undefined, { numeric: true });
        }
        const missing = (first.dataset.value === undefined) - (second.dataset.value === undefined);
        return missing || sign * (first.dataset.value - second.dataset.value) || 0;
      };
      body.append(...[...body.rows].sort((first, second) => compare(first.cells[column], second.cells[column])));
      headings.forEach(other => other.removeAttribute('aria-sort'));
      heading.ariaSort = ascending ? 'ascending' : 'descending';
    });
  });
}

// Matches a region's name or code, whatever their case and accents.
function addSearch(table, body) {
  const plain = text => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  const input = create('input', { type: 'search', id: 'search', autocomplete: 'off' });
  const count = create('span', { className: 'note', role: 'status' });
  table.before(create('div', { className: 'search' }, create('label', { htmlFor: 'search' }, 'Find a region'), input, count));
  input.addEventListener('input', () => {
    const wanted = plain(input.value.trim());
    const rows = [...body.rows];
    rows.forEach(row => row.hidden = !plain(`${row.querySelector('a').textContent}\n${row.dataset.code}`).includes(wanted));
    count.textContent = wanted && `${rows.filter(row => !row.hidden).length} of ${rows.length} shown`;
  });
}

document.querySelectorAll('.plot').forEach(addReadout);
for (const table of document.querySelectorAll('table.regions')) {
  const body = table.querySelector('.places');
  addSorting(table, body);
  addSearch(table, body);
}
