// Random keyspaces over a tiny alphabet, so that entries, literals and values collide often.
import { field, identify, keyspace, template } from 'canonkey/template';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { explain, select } from '../../../src/template/keyspace/selection.js';
import { awkwardText, globMatches, mutated, textFrom, unless } from '../arbitraries.js';

const REJECTED_VALUE = ['AMBIGUOUS_KEY', 'INVALID_FIELD', 'KEY_TOO_LONG'];
const NAMES = ['p', 'q', 'r'];

const smallInt = fc.integer({ min: -3, max: 33 });
const requiredKindsWith = (text) => [
  [field.string(), text],
  [field.string(), text],
  [field.string({ case: 'lower' }), text.map((value) => value.toLowerCase())],
  [field.raw(), text],
  [field.int(), smallInt],
  [field.number(), smallInt.map((number) => number / 2)],
  [field.padded(1), fc.nat(9)],
  [field.boolean(), fc.boolean()],
  [field.oneOf(['a', 'a:', 'list']), fc.constantFrom('a', 'a:', 'list')],
  [field.day(), fc.constantFrom('2026-03-13', '2031-03-31')],
  [field.token(), fc.record({ a: text }, { noNullPrototype: true })],
];

const kindsWith = (text) =>
  requiredKindsWith(text).flatMap((kind) => [
    kind,
    kind,
    [field.optional(kind[0]), fc.oneof(kind[1], fc.constantFrom(undefined, null))],
  ]);

const literal = textFrom(
  [':', ':', 'a', 'b', '_', 'x', '3', 'A', 'u', 'l', 's', '-', '{a}', '{', '}', '*', 'é'],
  2,
);
const separator = fc.constantFrom(':', '__', '', 'x', '3A', 'u', '-.', '😀');

function entryOf(head, slots) {
  const source = head + slots.map(([, after], index) => `%${NAMES[index]}%${after}`).join('');
  const byName = (part) => Object.fromEntries(slots.map(([kind], i) => [NAMES[i], kind[part]]));
  const made = unless(['INVALID_TEMPLATE'], () => template(source, { fields: byName(0) }));
  return made && source
    ? { made, values: fc.record(byName(1), { noNullPrototype: true }) }
    : undefined;
}

const anySlots = (text, after, maxLength = 3) =>
  fc.array(fc.tuple(fc.constantFrom(...kindsWith(text)), after), { maxLength });

/** A keyspace with some of its keys. */
function world(text, limits, slots = anySlots(text, literal), head = literal) {
  const entry = fc
    .tuple(head, slots)
    .map((parts) => entryOf(...parts))
    .filter(Boolean);
  return fc
    .tuple(fc.array(entry, { minLength: 1, maxLength: 5 }), separator, limits)
    .map(([entries, chosen, limit]) => {
      const members = Object.fromEntries(entries.map(({ made }, index) => [`e${index}`, made]));
      const options = { separator: chosen, ...limit };
      return { entries, keys: unless(['AMBIGUOUS_KEY'], () => keyspace(members, options)) };
    })
    .filter(({ keys }) => keys)
    .chain(({ entries, keys }) =>
      fc
        .tuple(...entries.map(({ values }) => fc.array(values, { minLength: 8, maxLength: 20 })))
        .map((lists) => ({ keys, rows: rowsOf(keys, lists) })),
    )
    .filter(({ rows }) => rows.length > 0);
}

const rowsOf = (keys, lists) =>
  lists
    .flatMap((list, index) => list.map((parameters) => ({ name: `e${index}`, parameters })))
    .map((row) => ({ ...row, key: unless(REJECTED_VALUE, () => keys[row.name](row.parameters)) }))
    .filter(({ key }) => key !== undefined);

const plainWorld = world(awkwardText, fc.constant({}));
const longText = fc.tuple(awkwardText, fc.constantFrom(0, 0, 5, 30, 60), awkwardText);
const shortening = fc.record({
  maxBytes: fc.integer({ min: 40, max: 64 }),
  overflow: fc.constant('digest'),
});
const shortenedWorld = world(
  longText.map(([start, length, end]) => start + 'b'.repeat(length) + end),
  shortening,
);

// Every entry ends in a raw value, and a hash tag may start or end in any literal or in that value.
const braces = textFrom(['{', '}', '{a}', ':', ':', 'a'], 2);
const bracedText = textFrom(['{', '}', '{id}', 'a', 'é', '%~', 'b'.repeat(15), 'b'.repeat(60)], 5);
const rawWorld = world(
  bracedText,
  shortening,
  fc
    .tuple(anySlots(bracedText, braces, 2), braces)
    .map(([slots, after]) => [...slots, [[field.raw(), bracedText], after]]),
  braces,
);

const isSame = (a, b) => JSON.stringify(a) === JSON.stringify(b);
const has = (row, some) =>
  Object.keys(some).every((name) => isSame(row.parameters[name], some[name]));
const pick = (parameters, names) =>
  Object.fromEntries(Object.entries(parameters).filter(([name]) => names.includes(name)));

test.each([
  ['whole', plainWorld],
  ['shortened', shortenedWorld],
  ['raw and shortened', rawWorld],
])('distinct entries or parameters give distinct %s keys', (_, worlds) => {
  fc.assert(
    fc.property(worlds, ({ rows }) => {
      const makers = new Map();
      for (const row of rows) {
        // As bytes, since a driver sends every lone surrogate as U+FFFD.
        const bytes = Buffer.from(row.key).toString('hex');
        expect(makers.get(bytes) ?? row).toEqual(row);
        makers.set(bytes, row);
      }
    }),
  );
});

test('parse and identify invert building, and no other entry claims the key', () => {
  fc.assert(
    fc.property(plainWorld, ({ keys, rows }) => {
      for (const { name, parameters, key } of rows) {
        expect(identify(keys, key)).toEqual({ name, parameters });
        expect(Object.keys(keys).filter((each) => keys[each].parse(key))).toEqual([name]);
      }
    }),
  );
});

test('parse accepts only what building writes', () => {
  let accepted = 0;
  const cases = plainWorld.chain(({ keys, rows }) =>
    fc.tuple(fc.constant(keys), fc.tuple(...rows.map(({ key }) => mutated(key)))),
  );
  fc.assert(
    fc.property(cases, ([keys, texts]) => {
      for (const text of texts) {
        for (const entry of Object.values(keys)) {
          const parameters = entry.parse(text);
          if (!parameters) continue;
          accepted++;
          expect(entry(parameters)).toBe(text);
        }
      }
    }),
  );
  expect(accepted).toBeGreaterThan(100);
});

test('a prefix starts exactly its own keys, and a pattern matches all of its own', () => {
  fc.assert(
    fc.property(plainWorld, fc.nat(), fc.subarray(NAMES), ({ keys, rows }, seed, names) => {
      const { name, parameters } = rows[seed % rows.length];
      const own = rows.filter((row) => row.name === name);
      const leading = pick(parameters, Object.keys(parameters).slice(0, -1 - (seed % 2)));
      const prefix = keys[name].prefix(leading);
      expect(own.filter(({ key }) => key.startsWith(prefix))).toEqual(
        own.filter((row) => has(row, leading)),
      );
      const some = pick(parameters, names);
      const glob = keys[name].pattern(some);
      expect(own.filter((row) => has(row, some) && !globMatches(glob, row.key))).toEqual([]);
    }),
  );
});

test.each([
  ['whole', plainWorld, ['inside', 'outside']],
  ['shortened', shortenedWorld, ['inside', 'outside', 'unknown']],
  ['raw and shortened', rawWorld, ['inside', 'outside', 'unknown']],
])('a selection never misjudges a %s key, and its glob misses none', (_, worlds, verdicts) => {
  const seen = new Set();
  fc.assert(
    fc.property(worlds, fc.nat(), fc.subarray(NAMES), fc.boolean(), (made, seed, names, isAll) => {
      const { keys, rows } = made;
      const { name, parameters } = rows[seed % rows.length];
      const target = isAll ? keys : keys[name];
      const some = isAll ? {} : pick(parameters, names);
      const selection = select(target, some);
      for (const row of rows) {
        const isWanted = (isAll || row.name === name) && has(row, some);
        const verdict = selection.test(row.key);
        seen.add(verdict);
        expect(verdict).not.toBe(isWanted ? 'outside' : 'inside');
        if (isAll) expect(verdict).toBe('inside');
        if (isWanted) expect(globMatches(selection.glob, row.key)).toBe(true);
        if (isWanted && selection.keys) expect(selection.keys).toContain(row.key);
      }
    }),
  );
  expect([...seen].sort()).toEqual(verdicts);
});

test('identify never gives a shortened key to the wrong entry or parameters', () => {
  let shortened = 0;
  fc.assert(
    fc.property(shortenedWorld, ({ keys, rows }) => {
      for (const { name, parameters, key } of rows) {
        const found = identify(keys, key);
        if (!found) continue;
        if (found.shortened) shortened++;
        expect(found.name).toBe(name);
        expect(parameters).toMatchObject(found.parameters);
      }
    }),
  );
  expect(shortened).toBeGreaterThan(100);
});

test.each([
  ['any fields', shortenedWorld],
  ['a raw field and braces', rawWorld],
])('every key that an entry with %s can make is selected or undecided', (_, worlds) => {
  let withTag = 0;
  fc.assert(
    fc.property(worlds, fc.subarray(NAMES), ({ keys, rows }, names) => {
      for (const { name, parameters, key } of rows) {
        if (/%~\{.*\}[0-9a-f]{38}$/s.test(key)) withTag++;
        const selection = select(keys[name], pick(parameters, names));
        expect(selection.test(key)).not.toBe('outside');
        expect(globMatches(selection.glob, key)).toBe(true);
        expect(explain(keys, key)).toBeDefined();
      }
    }),
  );
  expect(withTag).toBeGreaterThan(0);
});
