import { CompositeKey } from 'canonkey';
import { field, joinKey, keyspace, sortKey, splitKey, template } from 'canonkey/template';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/refusal.js';
import sortKeyVectors from '../vectors/sort-key.json';
import templateVectors from '../vectors/template.json';

const fieldOf = ([kind, argument]) =>
  field[kind](['desc', 'optional'].includes(kind) ? fieldOf(argument) : argument);
const fieldsOf = (calls = {}) =>
  Object.fromEntries(Object.entries(calls).map(([name, call]) => [name, fieldOf(call)]));
const untagged = (value) => CompositeKey.parse(JSON.stringify({ value })).get('value');

describe.each([
  ['template', template, templateVectors.templates],
  ['sortKey', sortKey, sortKeyVectors.templates],
])('%s', (_, define, vectors) => {
  test.each(vectors)('$source (%#)', ({ source, fields, options, values, key, error }) => {
    const made = define(source, { ...options, fields: fieldsOf(fields) });
    if (error) return expect(refusal(() => made(untagged(values))).code).toBe(error);
    expect(made(untagged(values))).toBe(key);
    if (!key.includes('%~')) expect(made(made.parse(key))).toBe(key);
  });
});

test.each(templateVectors.keyspaces)('keyspace: $about', ({ entries, options, keys, error }) => {
  const templates = Object.entries(entries).map(([name, { source, fields }]) => [
    name,
    template(source, { fields: fieldsOf(fields) }),
  ]);
  const define = () => keyspace(Object.fromEntries(templates), options);
  if (error) return expect(refusal(define).code).toBe(error);
  for (const vector of keys) {
    const build = () => define()[vector.entry](untagged(vector.values));
    expect(vector.error ? refusal(build).code : build()).toBe(vector.error ?? vector.key);
  }
});

test.each(sortKeyVectors.spellings)('$field.0 is spelt $ascending and $descending', (vector) => {
  const x = untagged(vector.value);
  for (const [call, text] of [
    [vector.field, vector.ascending],
    [['desc', vector.field], vector.descending],
  ]) {
    const key = sortKey('%x%', { fields: { x: fieldOf(call) } });
    expect(key({ x })).toBe(text);
    expect(key.parse(text)).toEqual({ x });
  }
});

test.each(templateVectors.joined)('joinKey gives $key', ({ parts, key }) => {
  expect(joinKey(...untagged(parts))).toBe(key);
  expect(splitKey(key)).toEqual(untagged(parts));
});
