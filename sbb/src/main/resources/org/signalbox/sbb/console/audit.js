// Who changed or saw what.

import { query } from './api.js';
import { dateTime, h, heading } from './dom.js';
import { pagedTable } from './paged.js';

function subject(record) {
  const id = /^messages\/(\w+)$/.exec(record.subject)?.[1];
  return id ? h('a', { href: `#/messages${query({ id })}` }, record.subject) : record.subject;
}

export function auditPage() {
  return [heading('Audit'), h('section.card', {}, pagedTable('/v1/audit', {}, [
    ['Time (UTC)', record => dateTime(record.time), 'tight'],
    ['Token', record => record.caller],
    ['Role', record => record.role],
    ['Action', record => h('b', {}, record.action)],
    ['Subject', subject, 'code'],
  ], 'Nothing has been changed or shown yet.').element)];
}
