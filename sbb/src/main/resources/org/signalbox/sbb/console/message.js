// One message: its facts, its ladder, and its text on request. It is followed until it has its final outcome.

import { call, get, path } from './api.js';
import { askBefore, badge, button, dateTime, facts, fill, guarded, h, problem, repeat, update } from './dom.js';
import { ladder } from './ladder.js';

const PAUSE = 2000;

function summary(message) {
  return facts([
    ['State', [badge(message.state), message.cause]],
    ['From', h('bdi.code', {}, message.from)],
    ['To', h('bdi.code', {}, message.to)],
    ['Came by', `${message.origin.kind}, ${message.origin.account}`],
    ['Parts', String(message.parts)],
    ['Not before', message.notBefore && `${dateTime(message.notBefore)} UTC`],
    ['Expires', message.done ? undefined : `${dateTime(message.expires)} UTC`],
  ]);
}

/** The text is not in the browser until it is asked for, and is dropped again when it is hidden. */
function textBox(url, mayChange) {
  const content = h('div.words', { 'aria-live': 'polite' });
  const trouble = h('div');
  let shown = false;
  const hide = () => fill(content, h('span.hint', {},
    mayChange ? 'The text is hidden. Showing it is recorded in the audit trail.' : 'Only an operator may see the text.'));
  const toggle = button('Show text', guarded(trouble, async () => {
    if (shown) {
      hide();
    } else {
      const { text } = await get(`${url}?text=true`);
      fill(content, text === undefined
        ? h('span.hint', {}, 'There is no text: the message is binary or empty, or it is settled and the centre does not keep text.')
        : h('bdi.user-text', {}, text));
    }
    shown = !shown;
    toggle.textContent = shown ? 'Hide text' : 'Show text';
  }));
  hide();
  return [h('div.text-box', {}, content, mayChange && toggle), trouble];
}

export function messageCard(id, mayChange, signal, onChange) {
  const url = path`/v1/messages/${id}`;
  const [trouble, top, drawing] = [h('div'), h('div'), h('div.scroll')];
  const cancel = button('Cancel message', () => askBefore('Cancel this message?',
    'It will not be delivered, unless an attempt is already on the air.', 'Cancel message', async () => {
      await call('DELETE', url);
      await refresh();
    }), 'danger');
  const body = h('div', { hidden: true }, top, textBox(url, mayChange), drawing);
  let finished = false;
  cancel.hidden = true;

  async function refresh() {
    try {
      const message = await get(url);
      finished = message.state !== 'pending';
      update(trouble);
      update(top, summary(message));
      update(drawing, ladder(message));
      body.hidden = false;
      cancel.hidden = finished || !mayChange;
      onChange(message);
    } catch (error) {
      finished = error.status === 400 || error.status === 404;
      update(trouble, problem(error));
    }
  }
  repeat(PAUSE, signal, () => finished || refresh());
  return h('section.card.message', {}, h('h2', {}, 'Message', h('small.code', {}, id), cancel), trouble, body);
}
