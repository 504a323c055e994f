// Lists and edits the entries of any provisioned kind, from its schema in the OpenAPI document.

import { call, path } from './api.js';
import { askBefore, brief, button, dialog, fill, guarded, h, heading, words } from './dom.js';
import { recordForm, resolve } from './form.js';
import { HINTS } from './hints.js';
import { pagedTable, pickable } from './paged.js';

const CHANGED = 'Somebody else has changed this entry since you opened it. Close it, and open it again to see their change.';

const keyOf = (kind, entry) => kind.key.filter(name => name in entry).map(name => String(entry[name]).replace(/^\+(?=\d)/, '')).join('-');

async function change(method, url, options) {
  try {
    return (await call(method, url, options)).body;
  } catch (error) {
    throw error.status === 412 ? new Error(CHANGED) : error;
  }
}

/** Opens the editor on a stored entry with its ETag, or on a new one. */
function edit({ kind, schema, mayChange, done }, { body: entry, etag } = {}) {
  const key = entry && keyOf(kind, entry);
  const url = entry ? path`/v1/${kind.name}/${key}` : path`/v1/${kind.name}`;
  const fields = recordForm(schema, entry, { fixed: entry && kind.key, hints: HINTS[kind.name] });
  const trouble = h('div');
  const save = guarded(trouble, async () => {
    try {
      const saved = await change(entry ? 'PUT' : 'POST', url, { body: fields.read(), etag });
      box.close();
      done(`${entry ? 'Saved' : 'Added'} ${keyOf(kind, saved)}.`, keyOf(kind, saved));
    } catch (error) {
      if (!fields.blame(error)) {
        throw error;
      }
    }
  });
  const remove = () => askBefore(`Delete ${key}?`, 'What depends on it is deleted too. This cannot be undone.', 'Delete', async () => {
    await change('DELETE', url, { etag });
    box.close();
    done(`Deleted ${key}.`);
  });
  const box = dialog(entry ? `${words(kind.name)}: ${key}` : `Add to the ${words(kind.name).toLowerCase()}`,
    h('form', { onsubmit: save, novalidate: true },
      h('fieldset.fields', { disabled: !mayChange }, fields.element), trouble,
      h('div.actions', {},
        mayChange && entry && button('Delete', remove, 'danger.apart'),
        button('Close', () => box.close()),
        mayChange && h('button.primary', {}, 'Save'))));
}

export function entriesPage(kind, { api, mayChange }) {
  const schema = resolve(api, api.paths[`/v1/${kind.name}`].post.requestBody.content['application/json'].schema);
  const label = `${words(kind.key[0])} begins with`;
  const prefix = h('input', { type: 'search', name: 'prefix', placeholder: label, 'aria-label': label, autocomplete: 'off' });
  const list = h('section.card.entries');
  const notice = h('div', { role: 'status' });
  const editor = { kind, schema, mayChange, done: async (text, key) => {
    await search();
    fill(notice, h('p.notice', {}, text));
    ([...list.querySelectorAll('button.link')].find(opener => opener.textContent === key) ?? prefix).focus();
  } };
  // The entry is read again, for its ETag and because the list may be old.
  const opener = key => button(key, guarded(notice, async () => edit(editor, await call('GET', path`/v1/${kind.name}/${key}`))), 'link');
  const soleKey = kind.key.length === 1 && kind.key[0];
  const columns = [
    [words(soleKey || 'key'), entry => opener(keyOf(kind, entry))],
    ...kind.columns.filter(name => name !== soleKey && !schema.properties[name].writeOnly)
      .map(name => [words(name), entry => h('div.clipped', {}, brief(entry[name]))]),
  ];

  function search(event) {
    event?.preventDefault();
    const wanted = prefix.value.trim();
    const { element, loaded } = pagedTable(path`/v1/${kind.name}`, { prefix: wanted }, columns, wanted ? 'No entry matches.' : 'There are none yet.');
    fill(notice);
    fill(list, pickable(element));
    return loaded;
  }
  search();
  return [
    heading(words(kind.name), h('form.tools', { onsubmit: search }, prefix, h('button.plain', {}, 'Search'),
      mayChange && button('Add', () => edit(editor), 'primary'))),
    notice, list,
  ];
}
