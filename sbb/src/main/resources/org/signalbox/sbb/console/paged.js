// A table that fetches a list of the API page by page.

import { get, query } from './api.js';
import { button, empty, fill, guarded, h, row, table } from './dom.js';

const PAGE = 50;

/** Returns the table's `element`, and `loaded`, which settles once the first page is shown. */
export function pagedTable(url, parameters, columns, whenEmpty) {
  const rows = table(columns, []);
  const body = rows.querySelector('tbody');
  const note = h('div');
  const trouble = h('div');
  let after;
  const load = guarded(trouble, async () => {
    const page = await get(url + query({ ...parameters, after, limit: PAGE }));
    after = page.next;
    body.append(...page.items.map(item => row(columns, item)));
    rows.hidden = body.children.length === 0;
    more.hidden = !after;
    // A search looks at only so many records, so an empty page need not be the last.
    fill(note, rows.hidden && empty(after ? 'Nothing among the latest records. There are older ones.' : whenEmpty));
  });
  const more = button('Show more', load, 'more');
  rows.hidden = true;
  more.hidden = true;
  return { element: h('div', {}, rows, note, trouble, more), loaded: load() };
}

/** Lets the arrow keys move between the rows' buttons, and a click anywhere in a row press its button. */
export function pickable(element) {
  element.classList.add('pickable');
  element.addEventListener('click', event => {
    if (!event.target.closest('button, a') && getSelection().isCollapsed) {
      event.target.closest('tbody tr')?.querySelector('button').click();
    }
  });
  element.addEventListener('keydown', event => {
    const side = { ArrowDown: 'nextElementSibling', ArrowUp: 'previousElementSibling' }[event.key];
    const neighbour = side && event.target.closest('tbody tr')?.[side];
    if (neighbour) {
      event.preventDefault();
      neighbour.querySelector('button').focus();
    }
  });
  return element;
}
