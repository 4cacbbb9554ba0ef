import { CompositeKey } from 'canonkey';
import { field, keyspace, scope, sortKey, template } from 'canonkey/template';
import { describe, expect, test } from 'vitest';
import { entryOf, select } from '../../../src/template/internal.js';
import { refusal } from '../../support/refusal.js';

const SOURCE = 'org#%org%#%id%';
const fields = { id: field.padded(2) };
const row = { name: 'Ann', id: 7, org: 'a b', tags: () => [] };

class Base {
  #org = 'a b';
  get org() {
    return this.#org;
  }
}

class Entity extends Base {
  id = 7;
  get relation() {
    throw new Error('This getter must not run.');
  }
  toJSON() {
    return {};
  }
}

describe.each([
  ['template', template],
  ['sortKey', sortKey],
  [
    'keyspace',
    (source, { extra, ...own }) =>
      keyspace({ group: { entry: template(source, own) } }, { extra }).group.entry,
  ],
])("%s with extra: 'ignore'", (_, define) => {
  const key = define(SOURCE, { fields, extra: 'ignore' });

  test.each([
    ['a wider object', row],
    ['a class instance with getters', new Entity()],
    ['an object that inherits its members', Object.create(row)],
    ['a CompositeKey', CompositeKey.from({ org: 'a b', id: 7, other: 1 })],
  ])('gives %s the key of its parameters alone', (_, given) => {
    expect(key(given)).toBe('org#a%20b#07');
  });

  test('reads each parameter once, and lists no members', () => {
    const reads = [];
    const spy = new Proxy(row, {
      get: (target, name) => reads.push(name) && target[name],
      ownKeys: () => reads.push('ownKeys') && [],
    });
    key(spy);
    expect(reads).toEqual(['org', 'id']);
  });

  test.each([
    ['a missing parameter', { Org: 'a', id: 7 }, 'MISSING_FIELD', ['org']],
    ['undefined', { ...row, id: undefined }, 'MISSING_FIELD', ['id']],
    ['null', { ...row, id: null }, 'MISSING_FIELD', ['id']],
    ['a mistyped parameter', { ...row, id: '7' }, 'INVALID_FIELD', ['id']],
    ['a promise of a row', Promise.resolve(row), 'MISSING_FIELD', ['org']],
    ['no row', undefined, 'MISSING_FIELD', ['org']],
    ['a row that is null', null, 'INVALID_ARGUMENT', undefined],
    ['a string', 'a', 'INVALID_ARGUMENT', undefined],
  ])('throws for %s', (_, given, code, path) => {
    expect(refusal(() => key(given))).toMatchObject({ code, path });
  });

  test.each(['__proto__', 'constructor'])('does not take an inherited %s', (name) => {
    const odd = define(`%${name}%`, { fields: { [name]: field.digest() }, extra: 'ignore' });
    expect(refusal(() => odd(new Entity())).code).toBe('MISSING_FIELD');
    expect(odd({ [name]: {} })).toBe('2e1472b57af294d1');
  });

  test('takes a row or nothing where there are no parameters', () => {
    const all = define('all', { extra: 'ignore' });
    expect([all(), all(row)]).toEqual(['all', 'all']);
  });

  test("'refuse' is the default, and any other value throws", () => {
    for (const extra of [undefined, 'refuse']) {
      const error = refusal(() => define(SOURCE, { fields, extra })(row));
      expect(error.code).toBe('UNEXPECTED_FIELD');
      expect(error.message).toContain('extra: "ignore"');
    }
    expect(refusal(() => define(SOURCE, { extra: true })).code).toBe('INVALID_ARGUMENT');
  });
});

const loose = template(SOURCE, { fields, extra: 'ignore' });
const sorted = sortKey(SOURCE, { fields, extra: 'ignore' });

test.each([
  ["a template's prefix", loose.prefix],
  ['pattern', loose.pattern],
  ['a selection', (some) => select(loose, some)],
  ["a sort key's prefix", sorted.prefix],
  ['range', sorted.range],
  ['between', sorted.between],
  ['byLex', sorted.byLex],
  ['keyCondition', (some) => sorted.keyCondition({ partition: { pk: 'a' }, sort: 'sk' }, some)],
  ["a column's range", sorted.column('mysql').range],
])('%s stays strict, so that a misspelt name cannot select every key', (_, choose) => {
  for (const some of [{ Org: 'a' }, row]) {
    const error = refusal(() => choose(some));
    expect(error.code).toBe('UNEXPECTED_FIELD');
    expect(error.message).not.toContain('ignore');
  }
});

test("a template's own setting takes the place of its keyspace's", () => {
  const org = (extra) => scope('org:%org%', { plain: 'a', own: template('b', { extra }) });
  const { inner: ignoring } = keyspace({ inner: org('refuse') }, { extra: 'ignore' });
  const { inner: strict } = keyspace({ inner: org('ignore') });
  expect([ignoring.plain(row), strict.own(row)]).toEqual(['org:a%20b:a', 'org:a%20b:b']);
  for (const entry of [ignoring.own, strict.plain]) {
    expect(refusal(() => entry(row)).code).toBe('UNEXPECTED_FIELD');
  }
});

test('pick drops extra members only for an entry that ignores them', () => {
  expect(entryOf(loose).pick(new Entity())).toStrictEqual({ org: 'a b', id: 7 });
  expect(entryOf(template(SOURCE)).pick(row)).toBe(row);
});
