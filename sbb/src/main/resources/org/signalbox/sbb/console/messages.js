// Searches for messages, and shows the chosen one beside the list.

import { query } from './api.js';
import { badge, button, dateTime, empty, fill, h, heading } from './dom.js';
import { messageCard } from './message.js';
import { pagedTable, pickable } from './paged.js';

export function messagesPage({ api, parameters, mayChange, signal }) {
  const states = api.components.schemas.MessageView.properties.state.enum;
  const number = h('input', { type: 'search', name: 'number', value: parameters.number, placeholder: 'Number, short code or name',
    'aria-label': 'Sender or recipient', autocomplete: 'off' });
  const state = h('select', { name: 'state', 'aria-label': 'State' }, h('option', { value: '' }, 'Any state'),
    states.map(value => h('option', { value, selected: value === parameters.state }, value)));
  const list = h('section.card');
  const detail = h('div.detail', {}, h('section.card', {}, empty('Choose a message to see what became of it.')));
  let filter;
  let shown;
  let chosen = parameters.id;
  signal.addEventListener('abort', () => shown?.abort());

  const remember = () => history.replaceState(null, '', `#/messages${query({ ...filter, id: chosen })}`);
  const opener = id => [...list.querySelectorAll('button')].find(candidate => candidate.value === id);
  const mark = () => list.querySelectorAll('tbody tr').forEach(tr => tr.setAttribute('aria-current', tr.contains(opener(chosen) ?? null)));
  const open = id => {
    chosen = id;
    shown?.abort();
    shown = new AbortController();
    fill(detail, messageCard(id, mayChange, shown.signal, message => (
      opener(id)?.closest('tr').querySelector('.badge').replaceWith(badge(message.state)))));
    mark();
    remember();
  };
  const columns = [
    ['Submitted (UTC)', message => Object.assign(button(dateTime(message.submitted), () => open(message.id), 'link'), { value: message.id }), 'tight'],
    ['From', message => message.from, 'code'],
    ['To', message => message.to, 'code'],
    ['State', message => badge(message.state)],
  ];
  const search = event => {
    event?.preventDefault();
    filter = { number: number.value.trim(), state: state.value };
    const { element, loaded } = pagedTable('/v1/messages', filter, columns, 'No message matches.');
    fill(list, pickable(element));
    loaded.then(mark);
    remember();
  };
  search();
  if (chosen) {
    open(chosen);
  }
  return [
    heading('Messages', h('form.tools', { onsubmit: search }, number, state, h('button.primary', {}, 'Search'))),
    h('div.pair.top', {}, list, detail),
  ];
}
