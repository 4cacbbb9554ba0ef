// Each error's advice is followed here, and must end in a right key.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: another syntax is the mistake under test.
import { Readable } from 'node:stream';
import {
  field,
  identify,
  joinKey,
  keyspace,
  listKeys,
  scope,
  sortKey,
  splitKey,
  template,
} from 'canonkey/template';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { entryOf } from '../../src/template/internal.js';
import { refusal } from '../support/refusal.js';

describe.each([
  ['template', template],
  ['sortKey', sortKey],
  ['keyspace', (source, options) => keyspace({ one: source }, options).one],
])('%s, with a placeholder in another syntax', (_, define) => {
  const row = { name: 'Ann', id: '1' };

  describe.each(['{id}', '{{ id }}', '${id}', '$id', ':id', '<id>', '<int:id>', '[id]', '[...id]'])(
    '%s',
    (written) => {
      test.each([
        ['alone', `user:${written}`, undefined, { id: '1' }],
        ['with a row', `/user/${written}/cart`, undefined, row],
        ['beside a real one', `%name%:${written}`, undefined, row],
        ['with extra members ignored', `user:${written}`, { extra: 'ignore' }, row],
      ])('%s: it says to write %%id%%', (_, source, options, given) => {
        const error = refusal(() => define(source, options)(given));
        expect(error).toMatchObject({ code: 'UNEXPECTED_FIELD', path: ['id'] });
        expect(error.message).toContain('Write %id%');
        expect(error.message).not.toContain('ignore');
        const fixed = define(source.replace(written, '%id%'), { extra: 'ignore' });
        expect(fixed.parse(fixed(given)).id).toBe('1');
      });
    },
  );

  test.each(['${id}', '${ user.id }', '{{id}}', '{{ id }}', '<id>', '<int:id>'])(
    '%s is found beside a real placeholder, with extra members ignored',
    (written) => {
      const key = define(`name:%name%:user:${written}`, { extra: 'ignore' });
      expect(refusal(() => key(row))).toMatchObject({ code: 'UNEXPECTED_FIELD', path: ['id'] });
      expect(key({ name: 'Ann', int: 1 })).toBe(`name:Ann:user:${written}`);
    },
  );

  test('with no placeholder at all, it never advises to ignore a member', () => {
    for (const source of ['user:{userId}', 'user:id', 'user']) {
      const { message } = refusal(() => define(source)(row));
      expect(message).toContain('%name%');
      expect(message).not.toContain('ignore');
    }
  });

  test.each([
    ['a separator before a name', 'user:name', 'user:name'],
    ['a hash tag that the row has no member for', '{users}:count', '{users}:count'],
    ['a placeholder inside such marks', '<%id%>:${%name%}', '<1>:${Ann}'],
    ['a hash tag beside a placeholder', '{name}:%id%', '{name}:1'],
  ])('%s is plain text', (_, source, key) => {
    expect(define(source, { extra: 'ignore' })(row)).toBe(key);
  });
});

test('a keyspace that ignores extra members looks at entries and scopes, not at its prefix', () => {
  const keys = keyspace(
    {
      org: scope('org:%org%', { user: 'user:{id}', all: 'all' }),
      user: scope('user:{id}', { cart: 'cart' }),
      team: scope('team:${id}', { org: 'org:%org%' }),
      count: 'count',
    },
    { prefix: '{org}', extra: 'ignore' },
  );
  const row = { org: 'a', id: 1 };
  for (const entry of [keys.org.user, keys.user.cart, keys.team.org]) {
    expect(refusal(() => entry(row)).message).toContain('Write %id%');
    expect(refusal(() => entryOf(entry).pick(row)).message).toContain('Write %id%');
  }
  expect([keys.org.all(row), keys.count(row)]).toEqual(['{org}:org:a:all', '{org}:count']);
});

const one = (define, x, value, options) => () =>
  define('k#%x%', { ...options, fields: x && { x } })({ x: value });
const DATE = new Date(0);
const int = field.int();
const optionalInt = field.optional(int);
const gapped = sortKey('%a%#%b%#%c%', { fields: { b: optionalInt } });
const numbered = sortKey('%n%', { fields: { n: int } });
const hashed = sortKey('%h%#%n%', { fields: { h: field.digest(), n: int } });
const users = keyspace({ one: 'user:%id%', all: 'user:list' });
const SHORTENED = `%~${'0'.repeat(38)}`;
const short = { maxBytes: 45, overflow: 'digest' };
const EMPTY_DIGEST = '2e1472b57af294d1';

// The advice, the mistake, the same with the advice followed, and what that gives.
// biome-ignore format: one row to an error
const ADVICE = [
  // Parameters
  ['extra: "ignore"', () => template('k:%x%')({ x: 1, y: 2 }), () => template('k:%x%', { extra: 'ignore' })({ x: 1, y: 2 }), 'k:1'],
  ['Pass only: x', () => template('k:%x%').pattern({ x: 1, y: 2 }), () => template('k:%x%').pattern({ x: 1 }), 'k:1'],
  ['do not pass users', () => template('{users}')({ users: 1 }), () => template('{users}')(), '{users}'],
  ['The key needs: x, y', () => template('%x%:%y%')({ x: 1 }), () => template('%x%:%y%')({ x: 1, y: 2 }), '1:2'],
  ['field.optional()', one(template, int, null), one(template, optionalInt, null), 'k#%null'],
  ['field.optional()', one(template, z.number().default(1), undefined), one(template, field.optional(z.number().default(1)), undefined), 'k#%absent'],
  ['field.optional()', one(sortKey, z.string().optional(), undefined), one(sortKey, field.optional(z.string().optional()), undefined), 'k#0'],
  ['needs all that come before', () => gapped.prefix({ b: 1 }), () => gapped.prefix({ a: 'a', b: 1 }), 'a#=a1#'],
  ['pass undefined', () => gapped.prefix({ a: 'a', c: 'c' }), () => gapped.prefix({ a: 'a', b: undefined, c: 'c' }), 'a#0#c'],
  // Values
  ['field.instant()', one(template, undefined, DATE), one(template, field.instant(), DATE), 'k#1970-01-01T00:00:00.000Z'],
  ['field.digest()', one(template, undefined, {}), one(template, field.digest(), {}), `k#${EMPTY_DIGEST}`],
  ['field.int()', one(sortKey, undefined, 10), one(sortKey, int, 10), 'k#b10'],
  ['field.int()', one(sortKey, z.number(), 10), one(sortKey, int, 10), 'k#b10'],
  ['field.int()', one(template, field.padded(1), 10), one(template, int, 10), 'k#10'],
  ['toISOString().slice(0, 10)', one(template, field.day(), DATE), one(template, field.day(), DATE.toISOString().slice(0, 10)), 'k#1970-01-01'],
  ['field.token()', one(template, z.object({}), {}), one(template, field.token(), {}), 'k#e30'],
  ['Transform the value before', one(template, z.string().transform((s) => s.length), 'abc'), one(template, z.number(), 'abc'.length), 'k#3'],
  ['pass it as { value }', one(template, field.digest(), 7), () => new Set([7, '7'].map((value) => one(template, field.digest(), { value })())).size, 2],
  ['Pass a longer value', () => template('{%x%}')({ x: '' }), () => template('{%x%}')({ x: 'a' }), '{a}'],
  ['put a character such as ":"', () => template('%w%x%h%')({ w: 'max', h: 1 }), () => template('%w%:x%h%')({ w: 'max', h: 1 }), 'max:x1'],
  ['Use field.string()', one(template, field.raw(), SHORTENED), one(template, field.string(), SHORTENED), `k#%25${SHORTENED.slice(1)}`],
  ['Use field.string()', one(template, field.optional(field.raw()), '%null'), one(template, field.optional(field.string()), '%null'), 'k#%25null'],
  // Lengths
  ['overflow: "digest"', one(template, undefined, 'a'.repeat(50), { maxBytes: 45 }), one(template, undefined, 'a'.repeat(50), short), expect.stringMatching(/^k#aaa%~[\da-f]{38}$/)],
  ['maxBytes to 40 or more', one(template, undefined, 'a'.repeat(50), { maxBytes: 9 }), one(template, undefined, 'a'.repeat(50), { ...short, maxBytes: 40 }), expect.stringMatching(/^%~[\da-f]{38}$/)],
  ['make that shorter', () => template('{%x%}%y%', short)({ x: 'a'.repeat(9), y: 'b'.repeat(50) }), () => template('{%x%}%y%', short)({ x: 'a', y: 'b'.repeat(50) }), expect.stringMatching(/^\{a\}bb%~/)],
  ['raise maxBytes', one(sortKey, undefined, 'ab', { maxBytes: 3 }), one(sortKey, undefined, 'ab', { maxBytes: 4 }), 'k#ab'],
  ['maxBytes must be given too', one(template, undefined, 1, { overflow: 'digest' }), one(template, undefined, 1, short), 'k#1'],
  // Definitions
  ['pass it in a parameter', () => template('100%'), () => template('%x%')({ x: '100%' }), '100%25'],
  ['Remove it', () => template('a\uD83D'), () => template('a')(), 'a'],
  ['its own name', () => template('%x%:%x%'), () => template('%x%:%y%')({ x: 1, y: 2 }), '1:2'],
  ['Write %x%', () => template('k#{x}', { fields: { x: int } }), one(template, int, 1), 'k#1'],
  ['declare field.string()', () => template('%x%:%y%', { fields: { x: field.raw() } }), () => template('%x%:%y%', { fields: { x: field.string() } })({ x: ':', y: 1 }), '%3A:1'],
  ['a field of fixed width', () => template('%x%%y%'), () => template('%x%%y%', { fields: { x: field.padded(2) } })({ x: 1, y: 2 }), '012'],
  ['Use sortKey', one(template, field.desc(int), 42), one(sortKey, field.desc(int), 42), 'k#Y57'],
  ['Declare field.string()', one(sortKey, field.raw(), '#'), one(sortKey, field.string(), '#'), 'k#%23'],
  ['Use "#"', () => sortKey('k\0%x%'), one(sortKey, undefined, 'a'), 'k#a'],
  ['without field.desc()', () => field.desc(field.digest()), one(sortKey, field.digest(), {}), `k#${EMPTY_DIGEST}`],
  ['field.desc(field.optional(…))', () => field.optional(field.desc(int)), one(sortKey, field.desc(optionalInt), 42), 'k#=Y57'],
  // Keyspaces
  ['different literals', () => users.one({ id: 'list' }), () => keyspace({ one: 'user:%id%', all: 'users' }).one({ id: 'list' }), 'user:list'],
  ['a literal of its own', () => keyspace({ a: 'u:%id%', b: 'u:%name%' }), () => keyspace({ a: 'u:%id%', b: 'u:name:%name%' }).b({ name: 1 }), 'u:name:1'],
  ['Rename the one with a "."', () => keyspace({ 'a.b': 'x', a: { b: 'y' } }), () => keyspace({ ab: 'x', a: { b: 'y' } }).ab(), 'x'],
  ['Write a template', () => keyspace({ a: '' }), () => keyspace({ a: 'a' }).a(), 'a'],
  ['or left out', () => keyspace({ a: template('%x%', { separator: '/' }) }), () => keyspace({ a: template('%x%') }).a({ x: ':' }), '%3A'],
  // Ranges
  ['as a leading value', () => hashed.range({}, { gte: {} }), () => hashed.range({ h: {} }).gte, `${EMPTY_DIGEST}#`],
  ['put "#" after', () => sortKey('%a%:%b%').range({}, { lt: 'a' }), () => sortKey('%a%#%b%').range({}, { lt: 'a' }).lt, 'a#'],
  ['Use gte and lt', () => numbered.range({}, { beginsWith: '1' }), () => numbered.range({}, { gte: 10, lt: 20 }), { gte: 'b10', lt: 'b20' }],
  ['Leave out the last', () => numbered.range({ n: 1 }, { gte: 1 }), () => numbered.range({}, { gte: 1 }).gte, 'a1'],
];

test.each(ADVICE)('%s (%#)', (advice, mistake, followed, result) => {
  expect(refusal(mistake).message).toContain(advice);
  expect(followed()).toEqual(result);
});

describe('arguments that a function does not take', () => {
  const user = template('user:%id%');
  const schema = { partition: { pk: 'a' }, sort: 'sk' };

  test.each([
    ['a template', user, { id: 1 }],
    ['its parse', user.parse, 'user:1'],
    ['its prefix', user.prefix, {}],
    ['its pattern', user.pattern, {}],
    ['a sort key', numbered, { n: 1 }],
    ["a sort key's parse", numbered.parse, 'a1'],
    ["a sort key's prefix", numbered.prefix, { n: 1 }],
    ['range', numbered.range, {}, {}],
    ['between', numbered.between, {}, {}],
    ['byLex', numbered.byLex, {}, {}],
    ['keyCondition', numbered.keyCondition, schema, {}, {}],
    ['columnType', numbered.columnType, 'mysql'],
    ["a column's range", numbered.column('mysql').range, {}, {}],
    ['identify', identify, users, 'user:1'],
    ['listKeys', listKeys, users],
    ['splitKey', splitKey, joinKey(1)],
  ])('%s ignores them', (_, call, ...given) => {
    for (const extra of [{ prefix: 'a' }, { separator: '/', maxBytes: 1 }, { signal: {} }]) {
      expect(call(...given, extra)).toEqual(call(...given));
    }
  });

  test("a sort key's prefix is a callback of a stream and of a schema", async () => {
    const rows = [{ n: 1 }];
    expect(await Readable.from(rows).map(numbered.prefix).toArray()).toEqual(['a1']);
    expect(z.any().transform(numbered.prefix).parse(rows[0])).toBe('a1');
  });

  test('callbacks still take an index and an array', () => {
    expect([{ id: '1' }].map(user).map(user.parse)).toEqual([{ id: '1' }]);
    expect([{ n: 1 }].map(numbered.prefix)).toEqual(['a1']);
    expect([{}].map(user.pattern).map(splitKey)).toEqual([['user:*']]);
    expect([int].map(field.optional).map(field.desc)).toHaveLength(1);
    expect(z.object({ id: z.string() }).transform(user).parse({ id: '1' })).toBe('user:1');
  });
});
