// Draws a message's record as a ladder. The record has attempts and not frames, so one arrow stands for a whole attempt.

import { dateTime, svg, timeOfDay, words } from './dom.js';

const [GUTTER, LANE, BOX, HEAD, ROW] = [64, 176, 116, 34, 32];
const NODE = 'Signalbox';
/** For each origin, its lane and what it sent. Any other is a service within the node. */
const ORIGINS = new Map([
  ['mobile', ['Handset', 'MO-ForwardSM']],
  ['ussd', ['Handset', 'USSD request']],
  ['device', ['Device', 'USSD request']],
  ['home-routed', ['Other SMSC', 'MT-ForwardSM']],
  ['partner', ['Partner', 'relayed message']],
  ['smpp', ['Application', 'SMPP submission']],
  ['upstream', ['Upstream', 'SMPP delivery']],
  ['ucp', ['Application', 'UCP submission']],
  ['http', ['Application', 'POST /v1/messages']],
  ['operator', ['Operator', 'POST /v1/messages']],
  ['sip', ['SIP proxy', 'MESSAGE']],
]);
const LEGS = new Map([['map', 'HLR and MSC'], ['presence', 'IM server'], ['relay', 'Partner'], ['sip', 'SIP proxy'], ['device-endpoint', 'Endpoint']]);
const INNER_LEGS = ['centre', 'profile', 'parts', 'aliases', 'device-service'];
const NEVER_SENT = ['no-link', 'congested', 'unroutable'];
const UNANSWERED = /(timeout|link-lost|unreachable)$/;
const TAKEN = ['delivered', 'handed-over'];

/** Returns the `lanes`' titles, and `steps`, each an arrow between two lanes or a note on one. */
function story(message) {
  const [sender, submission] = ORIGINS.get(message.origin.kind) ?? [];
  const lanes = sender ? [sender, NODE] : [NODE];
  const node = lanes.length - 1;
  const note = (time, label, tone) => ({ time, from: node, to: node, label, tone });
  const steps = sender
    ? [{ time: message.submitted, from: 0, to: node, label: submission }, { from: node, to: 0, label: 'accepted', answer: true }]
    : [note(message.submitted, `made by ${message.origin.kind === 'service' ? message.origin.account : message.origin.kind}`)];
  for (const { time, leg, cause } of message.attempts) {
    const tone = TAKEN.includes(cause) ? 'good' : 'bad';
    if (INNER_LEGS.includes(leg) || NEVER_SENT.includes(cause)) {
      steps.push(note(time, `${leg}: ${cause}`, tone));
      continue;
    }
    const title = LEGS.get(leg) ?? words(leg);
    const peer = lanes.includes(title, node) ? lanes.indexOf(title, node) : lanes.push(title) - 1;
    // An attempt's time is that of its end.
    steps.push({ from: node, to: peer, label: leg === 'map' ? 'attempt over MAP' : 'attempt' },
      UNANSWERED.test(cause) ? note(time, cause, tone) : { time, from: peer, to: node, label: cause, tone, answer: true });
  }
  const tone = { delivered: 'good', pending: 'warn' }[message.state] ?? 'bad';
  steps.push(note(message.done, message.state === 'pending' ? 'waiting' : message.state, tone));
  return { lanes, steps };
}

const laneX = lane => GUTTER + BOX / 2 + lane * LANE;

function box(x, y, width, height, label) {
  return [
    svg('rect', { x: x - width / 2, y: y - height / 2, width, height, rx: 6 }),
    svg('text', { x, y: y + 4, 'text-anchor': 'middle' }, label),
  ];
}

function draw({ from, to, label, tone = 'plain', answer }, y) {
  const [start, end] = [laneX(from), laneX(to)];
  if (from === to) {
    return svg('g', { class: `note ${tone}` }, box(start, y - 4, label.length * 7 + 20, 22, label));
  }
  const back = end > start ? -8 : 8;
  return svg('g', { class: `arrow ${tone}` },
    svg('path', { class: answer ? 'shaft answer' : 'shaft', d: `M${start},${y}H${end + back}` }),
    svg('path', { class: 'head', d: `M${end},${y}l${back},-4v8z` }),
    svg('text', { x: (start + end) / 2, y: y - 7, 'text-anchor': 'middle' }, label));
}

export function ladder(message) {
  const { lanes, steps } = story(message);
  const rows = [];
  let day;
  let y = HEAD;
  for (const step of steps) {
    const date = step.time && dateTime(step.time).slice(0, 10);
    y += ROW;
    if (date && date !== day) {
      day = date;
      rows.push(svg('text', { class: 'time', x: 0, y: y - 14 }, date));
    }
    rows.push(step.time && svg('text', { class: 'time', x: 0, y }, timeOfDay(step.time)), draw(step, y));
  }
  const width = laneX(Math.max(lanes.length - 1, 1)) + BOX / 2 + 1;
  const height = y + ROW / 2;
  const spoken = steps.map(({ from, to, label }) => (from === to ? label : `${lanes[from]} to ${lanes[to]}: ${label}`)).join('. ');
  return svg('svg', { class: 'ladder', width, height, viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': spoken },
    lanes.map((title, lane) => svg('g', { class: title === NODE ? 'lane own' : 'lane' },
      svg('path', { d: `M${laneX(lane)},${HEAD - 4}V${height}` }), box(laneX(lane), HEAD / 2, BOX, HEAD - 6, title))),
    rows);
}
