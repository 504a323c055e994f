// The console's page of simulated handsets. Only the served lab has it.

import { call, path } from './api.js';
import { button, empty, fill, guarded, h, heading, problem, repeat, timeOfDay, update } from './dom.js';

const PAUSE = 1000;
const numbers = ['99911000001', '99911000011', '99911000012'];
const IDEAS = [
  ['Store and forward', 'Switch a handset off, send it a text, and switch it on again.'],
  ['Missed call', 'Call a handset that is off, and then switch it on.'],
  ['Blocking', 'Dial *143*1*99911000011# to block that number, and *143*5# to see the list.'],
  ['Forwarding', '99911000003 forwards to 99911000004. Type that number at the top of a handset.'],
];

document.head.append(h('link', { rel: 'stylesheet', href: '/console/handsets.css' }));

function bubble({ time, activity, party, text, answer }) {
  const [side, caption] = {
    sent: ['own', `To ${party}`],
    received: ['other', `From ${party}`],
    called: ['event', `Called ${party}`],
    dialled: ['event', 'Dialled'],
    'ussd-received': ['event', 'USSD from the network'],
  }[activity];
  return h(`li.${side}`, {}, h('small', {}, h('bdi', {}, caption), ` · ${timeOfDay(time)}`),
    text && h('bdi.user-text', {}, text), answer && h('bdi.user-text.reply', {}, answer));
}

function handset(slot, signal) {
  const number = h('input', { name: 'number', value: numbers[slot], 'aria-label': 'This handset\'s number or IMSI', autocomplete: 'off' });
  const to = h('input', { name: 'to', value: `+${numbers[slot === 1 ? 2 : 1]}`, 'aria-label': 'To', placeholder: 'To', autocomplete: 'off' });
  const text = h('input', { name: 'text', 'aria-label': 'Text or USSD string', placeholder: 'Text, or USSD such as *143*5#', autocomplete: 'off' });
  const screen = h('ol.screen', { 'aria-live': 'polite', 'aria-label': 'Screen', tabindex: 0 });
  const [trouble, lost] = [h('div'), h('div')];
  let on = true;
  let asked = 0;

  const request = async (method, action, body) => {
    const turn = ++asked;
    const { body: view } = await call(method, path`/v1/lab/handsets/${numbers[slot]}` + action, { body });
    // An answer that a later one has overtaken would put the screen back.
    if (turn === asked) {
      const last = screen.lastChild;
      on = view.on;
      power.textContent = on ? 'Switch off' : 'Switch on';
      phone.classList.toggle('off', !on);
      update(screen, view.lines.map(bubble));
      if (screen.lastChild !== last) {
        screen.scrollTop = screen.scrollHeight;
      }
    }
  };
  const refresh = () => request('GET', '').then(() => update(lost), error => {
    update(screen);
    update(lost, problem(error));
  });
  const typed = (action, bodyOf) => guarded(trouble, async () => {
    const written = text.value;
    await request('POST', action, bodyOf(written));
    if (text.value === written) {
      text.value = '';
    }
  });
  const send = typed('/messages', written => ({ to: to.value.trim(), text: written }));
  const dial = typed('/ussd', written => ({ text: written.trim() }));
  const power = button('Switch off', guarded(trouble, () => request('PUT', '/power', { on: !on })));
  number.addEventListener('change', () => {
    numbers[slot] = number.value.trim().replace(/^\+/, '') || numbers[slot];
    number.value = numbers[slot];
    fill(trouble);
    refresh();
  });
  const phone = h('section.handset', { 'aria-label': `Handset ${slot + 1}` },
    h('div.top', {}, number, power), screen, lost, trouble,
    h('form', { onsubmit: event => (/^[*#].*#$/.test(text.value.trim()) ? dial : send)(event) }, to, text, h('div.keys', {},
      button('Send', send, 'primary'),
      button('Call', guarded(trouble, () => request('POST', '/calls', { to: to.value.trim().replace(/^\+/, '') }))),
      button('Dial USSD', dial)), h('button', { hidden: true })));
  repeat(PAUSE, signal, refresh);
  return phone;
}

export function handsetsPage({ mayChange, signal }) {
  return [heading('Handsets'), mayChange
    ? [h('div.handsets', {}, numbers.map((_, slot) => handset(slot, signal))),
      h('div.tiles', {}, IDEAS.map(([title, idea]) => h('div.card', {}, h('h2', {}, title), h('p.hint', {}, idea))))]
    : empty('The handsets show text and send messages, so they need an operator\'s token.')];
}
