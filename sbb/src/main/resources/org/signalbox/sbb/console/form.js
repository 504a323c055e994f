// Makes a form from a JSON Schema. A control is its `element`, and `read`, which gives undefined for no value.
// The node does the checking, so that the console never disagrees with it.

import { Problem } from './api.js';
import { brief, button, fill, h, newId, words } from './dom.js';

/** Returns the schema with its references replaced. */
export function resolve(api, schema) {
  if (schema.$ref) {
    return resolve(api, api.components.schemas[schema.$ref.split('/').pop()]);
  }
  const properties = schema.properties && Object.entries(schema.properties).map(([name, inner]) => [name, resolve(api, inner)]);
  return { ...schema, items: schema.items && resolve(api, schema.items), properties: properties && Object.fromEntries(properties) };
}

function text(schema, value) {
  const numeric = schema.type === 'integer' || schema.type === 'number';
  const element = h('input', { type: schema.writeOnly ? 'password' : 'text', value, inputmode: numeric && 'decimal',
    placeholder: schema.default, autocomplete: schema.writeOnly ? 'new-password' : 'off', spellcheck: 'false' });
  const read = () => {
    const typed = schema.writeOnly ? element.value : element.value.trim();
    return numeric && /^-?\d+(\.\d+)?$/.test(typed) ? Number(typed) : typed || undefined;
  };
  return { element, read };
}

function choice(schema, value) {
  const options = schema.enum ?? [true, false];
  const chosen = value ?? schema.default;
  const element = h('select', {}, schema.default === undefined && h('option', { value: '' }),
    options.map(option => h('option', { value: String(option), selected: option === chosen }, brief(option))));
  return { element, read: () => options.find(option => String(option) === element.value) };
}

function choices(schema, values = []) {
  const boxes = schema.items.enum.map(value => h('input', { type: 'checkbox', value, checked: values.includes(value) }));
  return {
    element: h('div.choices', { role: 'group' }, boxes.map(box => h('label', {}, box, box.value))),
    read: () => boxes.filter(box => box.checked).map(box => box.value),
  };
}

function lines(values = []) {
  const element = h('textarea', { rows: Math.min(values.length + 1, 8), placeholder: 'One on each line', spellcheck: 'false' }, values.join('\n'));
  return { element, read: () => element.value.split('\n').filter(line => line.trim() !== '') };
}

function json(value, place) {
  const element = h('textarea.code', { rows: 4, placeholder: 'JSON', spellcheck: 'false' }, value && JSON.stringify(value, null, 2));
  const read = () => {
    try {
      return element.value.trim() ? JSON.parse(element.value) : undefined;
    } catch (error) {
      throw new Problem(400, `expected JSON: ${error.message}`, place);
    }
  };
  return { element, read };
}

function records(schema, values = [], hints) {
  const items = [];
  const list = h('div');
  const add = value => {
    const item = recordForm(schema.items, value, { hints });
    const box = h('div.item', {}, item.element, button('Remove', () => {
      items.splice(items.indexOf(item), 1);
      box.remove();
      more.focus();
    }));
    items.push(item);
    list.append(box);
    return box;
  };
  const more = button('Add one', () => add().querySelector('input, select, textarea').focus());
  values.forEach(add);
  return {
    element: h('div', { role: 'group' }, list, more),
    read: () => items.map(item => item.read()),
    blameWithin: ([index, ...steps], detail) => items[index]?.blameWithin(steps, detail),
  };
}

function control(schema, value, place, hints) {
  if (schema.type === 'array' && schema.items.properties) {
    return records(schema, value, hints);
  }
  if (schema.type === 'array' && schema.items.enum) {
    return choices(schema, value);
  }
  if (schema.type === 'array' && schema.items.type === 'string' && !value?.some(item => /[\r\n]/.test(item))) {
    return lines(value);
  }
  if (schema.type === 'array' || schema.type === 'object') {
    return json(value, place);
  }
  return schema.enum || schema.type === 'boolean' ? choice(schema, value) : text(schema, value);
}

function hintFor(schema, stored, hint) {
  const range = schema.minimum !== undefined && (schema.maximum < 2 ** 31 - 1 ? `From ${schema.minimum} to ${schema.maximum}.` : `At least ${schema.minimum}.`);
  return [hint, range, schema.writeOnly && stored && 'Never shown. Leave it empty to keep it.'].filter(Boolean).join(' ');
}

function field(name, schema, record, { required, fixed, hints }) {
  const stored = record?.[name];
  const { element, read, blameWithin } = control(schema, stored, name, hints);
  const [id, labelId, notesId] = [newId(), newId(), newId()];
  const fault = h('div');
  Object.entries({ id, name, 'aria-labelledby': labelId, 'aria-describedby': notesId, 'aria-required': required })
    .forEach(([attribute, value]) => element.setAttribute(attribute, value));
  element.disabled = fixed;
  const untouched = JSON.stringify(read());
  return {
    name,
    element: h('div.field', {}, h('label', { for: id, id: labelId }, words(name), required && h('small', {}, 'required')),
      h('div', {}, element, h('div', { id: notesId }, fault, h('p.hint', {}, hintFor(schema, record, hints[name]))))),
    read() {
      fill(fault);
      element.removeAttribute('aria-invalid');
      const value = read();
      // A control cannot hold every value exactly, so a field that was not edited goes back as it came.
      return record && JSON.stringify(value) === untouched ? stored : value;
    },
    blame(steps, detail) {
      if (!blameWithin?.(steps, detail)) {
        const where = /^\d+$/.test(steps[0]) ? `Entry ${Number(steps[0]) + 1}: ` : steps.map(step => `${step}: `).join('');
        fill(fault, h('p.fault', { role: 'alert' }, where, detail));
        element.setAttribute('aria-invalid', 'true');
        (element.querySelector('input, button') ?? element).focus();
      }
      return true;
    },
  };
}

/** `fixed` names the fields that cannot change. `blame` puts a Problem beside its field, and tells whether it has one. */
export function recordForm(schema, record, { fixed = [], hints = {} }) {
  const fields = Object.entries(schema.properties).map(([name, inner]) => (
    field(name, inner, record, { required: schema.required.includes(name), fixed: fixed.includes(name), hints })));
  const blameWithin = ([name, ...steps], detail) => fields.find(candidate => candidate.name === name)?.blame(steps, detail);
  return {
    element: h('div', {}, fields.map(each => each.element)),
    read: () => Object.fromEntries(fields.map(each => [each.name, each.read()])),
    blame: error => error.field && blameWithin(error.field.split('.'), error.detail),
    blameWithin,
  };
}
