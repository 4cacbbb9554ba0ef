// Follows the advice of the root entry's errors. canonical/fixes.test.ts does it for types of values.
import { createHash } from 'node:crypto';
import {
  CompositeKey,
  canonicalize,
  decode,
  dedupe,
  defineKey,
  digest,
  encode,
  groupBy,
  normalizer,
  parse,
  sha256,
  uuid,
} from 'canonkey';
import * as Immutable from 'immutable';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { refusal } from './support/refusal.js';
import { nested } from './support/values.js';

class Id {
  #n;
  constructor(n) {
    this.#n = n;
  }
  get n() {
    return this.#n;
  }
}

const keyOf = (n) => CompositeKey.from({ n });
const base64 = (text) => Buffer.from(text).toString('base64');
const large = (n) => `${n}`.repeat(2 ** 24);
const cyclic = (id) => {
  const node = { id };
  return Object.assign(node, { self: node });
};
const repeated = (n) =>
  Immutable.Seq.Keyed([
    ['a', n],
    ['a', 0],
  ]);
const Pair = defineKey(['a', 'b']);
const Slow = z.object({ n: z.number().refine(async () => true) });
const Lower = defineKey(z.object({ n: z.string().toLowerCase() }));
const Paged = defineKey(z.object({ n: z.number(), page: z.number().default(1) }));
const byN = z.object({ n: z.number() });

// The advice, a call that gets it, the call that follows it, and the value that the key must hold.
test.each([
  ['Use null', (n) => encode([n, undefined]), (n) => [n, null], [7, null]],
  ['Use a valid one, or null', () => encode([new Date(NaN)]), (n) => [new Date(n)], [new Date(7)]],
  ['Await it', (n) => encode([Promise.resolve(n)]), async (n) => [await Promise.resolve(n)], [7]],
  [
    'Pass the real object',
    (n) => encode(new Proxy(new Date(n), {})),
    (n) => new Date(n),
    new Date(7),
  ],
  [
    'key.with(',
    (n) => encode({ ...keyOf(n), b: 1 }),
    (n) => keyOf(n).with({ b: 1 }),
    { n: 7, b: 1 },
  ],
  ['key.toObject()', (n) => encode({ ...keyOf(n) }), (n) => ({ ...keyOf(n).toObject() }), { n: 7 }],
  [
    '[...value] if a key repeats',
    (n) => encode(repeated(n)),
    (n) => [...repeated(n)],
    [
      ['a', 7],
      ['a', 0],
    ],
  ],
  [
    'Put an id in place',
    (n) => encode(cyclic(n)),
    (n) => ({ ...cyclic(n), self: n }),
    { id: 7, self: 7 },
  ],
  ['Flatten it', (n) => encode(nested(129, n)), (n) => nested(129, n).flat(Infinity), [7]],
  [
    'Keep one of them',
    (n) =>
      encode(
        new Map([
          [[n], 1],
          [[n], 2],
        ]),
      ),
    (n) => new Map([[[n], 2]]),
    new Map([[[7], 2]]),
  ],
  [
    'put both values in an array',
    (n) => parse(`{"a":${n},"a":0}`),
    (n) => parse(`{"a":[${n},0]}`),
    { a: [7, 0] },
  ],
  [
    'Write it as a string',
    (n) => parse(`900719925474099${n}`),
    (n) => parse(`"900719925474099${n}"`),
    '9007199254740997',
  ],
  [
    '{"$:bigint":"…"}',
    (n) => parse(`900719925474099${n}`),
    (n) => parse(`{"$:bigint":"900719925474099${n}"}`),
    9007199254740997n,
  ],
  [
    'give it one more "$"',
    (n) => parse(`{"$:x":${n}}`),
    (n) => parse(`{"$$:x":${n}}`),
    { '$:x': 7 },
  ],
  [
    'Give it a name',
    (n) => CompositeKey.parse(`[${n}]`),
    (n) => CompositeKey.parse(`{"v":[${n}]}`),
    { v: [7] },
  ],
  [
    'as in { value }',
    (n) => CompositeKey.from(n),
    (value) => CompositeKey.from({ value }),
    { value: 7 },
  ],
  ['with CompositeKey.from', (n) => new CompositeKey({ n }), keyOf, { n: 7 }],
  ['The function decode', (n) => CompositeKey.decode(encode([n])), (n) => decode(encode([n])), [7]],
  ['Store the token', (n) => decode(digest({ n })), (n) => decode(encode({ n })), { n: 7 }],
  ['Store the token', (n) => decode(sha256({ n })), (n) => decode(encode({ n })), { n: 7 }],
  ['Store the token', (n) => decode(uuid({ n })), (n) => decode(encode({ n })), { n: 7 }],
  [
    'Read it with CompositeKey.parse',
    (n) => decode(`{"n":${n}}`),
    (n) => CompositeKey.parse(`{"n":${n}}`),
    { n: 7 },
  ],
  [
    'JSON.stringify',
    (n) => decode(JSON.stringify(keyOf(n))),
    (n) => decode(JSON.parse(JSON.stringify(keyOf(n)))),
    { n: 7 },
  ],
  [
    'decode the base64',
    (n) => decode(base64(`{ "n": ${n} }`)),
    (n) => CompositeKey.parse(atob(base64(`{ "n": ${n} }`))),
    { n: 7 },
  ],
  [
    'Leave out `strict`',
    (n) => decode(` ${keyOf(n)}`, { strict: true }),
    (n) => decode(` ${keyOf(n)}`),
    { n: 7 },
  ],
  ['null is one', (a) => Pair.from({ a }), (a) => Pair.from({ a, b: null }), { a: 7, b: null }],
  [
    'declare it',
    (c) => Pair.from({ a: 0, b: 0, c }),
    (c) => defineKey(['a', 'b', 'c']).from({ a: 0, b: 0, c }),
    { a: 0, b: 0, c: 7 },
  ],
  [
    'declare it',
    (m) => defineKey(byN).from({ n: 0, m }),
    (m) => defineKey(byN.extend({ m: z.number() })).from({ n: 0, m }),
    { n: 0, m: 7 },
  ],
  [
    'do that before you make the key',
    (n) => defineKey(byN.transform(({ n }) => ({ m: n }))).from({ n }),
    (n) => defineKey(['m']).from(byN.transform(({ n }) => ({ m: n })).parse({ n })),
    { m: 7 },
  ],
  [
    'Key.from(decode(token))',
    (n) => Paged.decode(encode({ n })),
    (n) => Paged.from(decode(encode({ n }))),
    { n: 7, page: 1 },
  ],
  ...[
    [z.object({ n: z.string().transform(Number) }), { n: 7 }],
    [z.object({ n: z.string().transform((n) => [n]) }), { n: ['7'] }],
  ].map(([schema, fields]) => [
    'use CompositeKey.decode',
    (n) => defineKey(schema).decode(defineKey(schema).encode({ n: `${n}` })),
    (n) => CompositeKey.decode(defineKey(schema).encode({ n: `${n}` })),
    fields,
  ]),
  [
    'an array of at least one name, got an instance of CompositeKey',
    (n) => dedupe([{ n }], keyOf(n)),
    (n) => dedupe([{ n }, { n }], ['n']),
    [{ n: 7 }],
  ],
  [
    'Read it with CompositeKey.decode',
    (n) => Lower.decode(encode({ n: `A${n}` })),
    (n) => CompositeKey.decode(encode({ n: `A${n}` })),
    { n: 'A7' },
  ],
  [
    'Validate beforehand',
    (n) => defineKey(Slow).from({ n }),
    async (n) => defineKey(['n']).from(await Slow.parseAsync({ n })),
    { n: 7 },
  ],
  [
    'from convert',
    (n) => normalizer({ classes: [Id] })(new Id(n)),
    (n) => normalizer({ convert: (v) => (v instanceof Id ? { n: v.n } : v) })(new Id(n)),
    { n: 7 },
  ],
  [
    'Return the value itself',
    (n) => normalizer({ convert() {} })({ n }),
    (n) => normalizer({ convert: (v) => v })({ n }),
    { n: 7 },
  ],
  [
    'Write steps between dots',
    () => normalizer({ omit: ['a[0].b'] }),
    (n) => normalizer({ omit: ['a.0.b'] })({ a: [{ n, b: 1 }] }),
    { a: [{ n: 7 }] },
  ],
  [
    'write an array of steps',
    () => normalizer({ omit: ['a[]'] }),
    (n) => normalizer({ omit: [['a[]']] })({ n, 'a[]': 1 }),
    { n: 7 },
  ],
  [
    'For the whole value write []',
    () => normalizer({ unordered: [''] }),
    (n) => normalizer({ unordered: [[]] })([n, 0]),
    [0, 7],
  ],
  [
    'Add a step to it',
    () => normalizer({ omit: [[]] }),
    (n) => normalizer({ omit: [['at']] })({ n, at: 0 }),
    { n: 7 },
  ],
  [
    'dedupe([...rows].reverse(), names).reverse()',
    () => dedupe([], ['a'], { keep: 'last' }),
    (n) => dedupe([{ a: 1, n: 0 }, { a: 2 }, { a: 1, n }].reverse(), ['a']).reverse(),
    [{ a: 2 }, { a: 1, n: 7 }],
  ],
  [
    'pass a function that computes it',
    () => groupBy([], ['a'], { ignoreCase: true }),
    (n) => [...groupBy([`a${n}`, `A${n}`], (a) => a.toLowerCase()).keys()],
    ['a7'],
  ],
])('"%s" leads to the right key', async (advice, wrong, followed, expected) => {
  expect(refusal(() => wrong(7)).message).toContain(advice);
  expect(canonicalize(await followed(7))).toBe(canonicalize(expected));
});

test('a hash in place of a large part keeps two such keys apart', () => {
  expect(refusal(() => encode({ file: large(1) })).message).toContain('a hash of the large part');
  const [one, two] = [1, 2].map((n) =>
    encode({ file: createHash('sha256').update(large(n)).digest() }),
  );
  expect(one).not.toBe(two);
});

test('a mode that reads no tags advises none', () => {
  expect(refusal(() => parse('9007199254740993', { tags: false })).message).toMatch(
    /Write it as a string\.$/,
  );
});

test.each([
  ['date', '2021-12-19 07:10:56.477512+05:30'],
  ['date', '2021-12-19 07:10:56.477000'],
  ['uuid', '123e4567-e89b-12d3-a456-42661417400g'],
  ['decimal', '1234567890123456789012345678,90'],
])('a refused %s is shown up to its mistake: %s', (type, text) => {
  expect(refusal(() => defineKey({ a: type }).uuid({ a: text })).message).toContain(text);
});

test('a very long refused text is shown by its two ends', () => {
  const { message } = refusal(() => defineKey({ a: 'int' }).uuid({ a: `8${'1'.repeat(999)}x` }));
  expect(message).toMatch(/got "81{23}…1{23}x"/);
});
