import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { CompositeKey, canonicalize, defineKey } from 'canonkey';
import Decimal from 'decimal.js';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { TYPE_NAMES } from '../../src/declaration/type-names.js';
import { refusal } from '../support/refusal.js';
import { nested } from '../support/values.js';

const keyOf = (type, v) => defineKey({ v: type }).from({ v });
const read = (type, v) => keyOf(type, v).get('v');
const ID = '123e4567-e89b-12d3-a456-426614174000';
const NOON = new Date('2026-03-20T12:00:00Z');

const vectors = JSON.parse(readFileSync(new URL('../vectors/types.json', import.meta.url), 'utf8'));

test.each(vectors)('pinned: $type gives $canonical', ({ type, inputs, canonical }) => {
  for (const input of inputs) expect(keyOf(type, input).canonical).toBe(canonical);
});

test('every type has pinned spellings', () => {
  expect(new Set(vectors.map(({ type }) => type))).toEqual(new Set(TYPE_NAMES));
});

test.each([
  ['int', 5, [5n]],
  ['int', -9007199254740991, [-9007199254740991n]],
  ['bigint', 2n ** 64n, [2n ** 64n]],
  ['decimal', '19.9', [new Decimal('19.90'), { value: 1990n, scale: 2, width: 10 }]],
  ['decimal', '18446744073709551616', [2n ** 64n, new Decimal('18446744073709551616')]],
  ['decimal', '0', [-0, 0n, new Decimal('-0')]],
  ['decimal', '0.30000000000000004', [0.1 + 0.2]],
  ['boolean', true, [1n, Uint8Array.of(1), Buffer.of(1)]],
  ['boolean', false, [0n, Buffer.of(0)]],
  ['date', NOON, [NOON, runInNewContext(`new Date(${NOON.getTime()})`)]],
  ['date', NOON, ['2026-03-20 17:21:10+05:21:10', '2026-03-20 11:15:30-00:44:30']],
  ['day', '2026-03-20', [new Date('2026-03-20T00:00:00Z')]],
  [
    'bytes',
    Uint8Array.of(1, 255),
    [Buffer.of(1, 255), Uint8Array.of(1, 255), Uint8Array.of(1, 255).buffer],
  ],
  [
    'object',
    { a: [null] },
    [{ a: [null], b: undefined }, Object.assign(Object.create(null), { a: [null] })],
  ],
])('%s gives %o for the values that JSON lacks', (type, value, spellings) => {
  for (const spelling of spellings) expect(read(type, spelling)).toStrictEqual(value);
});

const NEVER = [
  Number.NaN,
  Number.POSITIVE_INFINITY,
  [],
  [1],
  () => 1,
  Symbol('s'),
  new Map(),
  null,
];

test.each([
  ['string', [7, 7n, true, NOON, Buffer.from('a'), new String('a'), {}]],
  [
    'uuid',
    [
      '',
      ID.slice(1),
      `${ID}0`,
      `{${ID}`,
      ID.replace('-', ''),
      ID.replace('a', 'g'),
      Buffer.alloc(16),
      1,
    ],
  ],
  [
    'int',
    [
      '',
      ' ',
      '1.5',
      '5.',
      '1e3',
      '0x10',
      '1,000',
      '9007199254740992',
      2 ** 53,
      2n ** 53n,
      1.5,
      true,
      '١',
    ],
  ],
  ['bigint', ['', '1.01', '1e3', '0x10', '5n', 2 ** 53, -(2 ** 53), 1e21, 0.5, true]],
  [
    'decimal',
    [
      '',
      '.',
      '1,5',
      '1.2.3',
      '1e',
      'NaN',
      'Infinity',
      '$5',
      '0x10',
      true,
      new Decimal(Number.NaN),
      new Number(1),
      Uint32Array.of(1990, 0, 0, 0),
      {},
    ],
  ],
  ['number', ['', '1,5', '0x10', '1e400', '9007199254740993', 'Infinity', 5n, true]],
  [
    'boolean',
    [
      '',
      'y',
      '2',
      'on',
      2,
      -1,
      2n,
      Buffer.of(2),
      Buffer.of(0, 1),
      Buffer.from('1'),
      Int8Array.of(1),
    ],
  ],
  [
    'date',
    [
      '',
      '2026-02-30',
      '20/03/2026',
      '2026-03-20T12:00:00',
      '2026-03-20T24:00:00Z',
      '2026-03-20T12:00:00.0001Z',
      '2026-03-20T12:00+25:00',
      NOON.getTime(),
      new Date(''),
    ],
  ],
  [
    'day',
    [
      '',
      '2026-02-29',
      '1900-02-29',
      '2026-13-01',
      '2026-00-10',
      '2026-3-20',
      '2026-03-20T00:00:01Z',
      20260320,
      new Date(NOON.getTime() + 1),
      new Date(''),
      new Date('+010000-01-01T00:00:00Z'),
    ],
  ],
  ['bytes', ['1', 'zz', 'AQ==', 1, Uint16Array.of(1)]],
  [
    'object',
    [
      '',
      '[]',
      'null',
      '"{}"',
      '{a:1}',
      '{} {}',
      '{"a":1,"a":1}',
      '{"a":9007199254740993}',
      '{"a":[0.10000000000000001]}',
      '{"a":1e999}',
      '{"a":1e-999}',
      1,
      NOON,
      CompositeKey.from({}),
    ],
  ],
])('%s refuses what has no one meaning', (type, spellings) => {
  for (const spelling of [...spellings, ...NEVER]) {
    const { code, path } = refusal(() => keyOf(type, spelling));
    expect([code, path[0]], `${type} of ${String(spelling)}`).toEqual(['INVALID_FIELD', 'v']);
  }
});

test.each([
  ['string', 7, /got 7\. .*leading zeros.*the type int/, 'int', 7],
  ['int', 1.5, /use the type decimal/, 'decimal', 1.5],
  ['int', '9007199254740993', /use bigint/, 'bigint', '9007199254740993'],
  ['bigint', 2 ** 53, /may have been rounded.*return text/, 'bigint', '9007199254740992'],
  ['int', null, /'int-or-null'/, 'int-or-null', null],
  ['int', '', /optional: true/, { type: 'int', optional: true }, ''],
  ['date', '2026-03-20 12:00', /Add Z/, 'date', '2026-03-20 12:00Z'],
  [
    'day',
    new Date(NOON.getTime() + 1),
    /12:00:00\.001Z.*use the type date/,
    'date',
    new Date(NOON.getTime() + 1),
  ],
  ['object', { at: NOON }, /At v\.at: .*Put a string/, 'object', { at: NOON.toISOString() }],
])('the advice of %s for %o leads to a key', (type, given, advice, mendedType, mended) => {
  expect(refusal(() => keyOf(type, given)).message).toMatch(advice);
  expect(keyOf(mendedType, mended)).toBeInstanceOf(CompositeKey);
});

describe('decimal', () => {
  const digits = (minLength) => fc.stringMatching(new RegExp(`^[0019]{${minLength},25}$`));
  const numerals = fc
    .tuple(
      fc.constantFrom('', '-', '+'),
      digits(1),
      digits(0),
      fc.option(fc.integer({ min: -60, max: 60 })),
    )
    .map(
      ([sign, whole, fraction, power]) =>
        `${sign}${whole}${fraction && `.${fraction}`}${power === null ? '' : `e${power}`}`,
    );

  test('is what decimal.js writes out, for text, numbers and its own objects', () => {
    const doubles = fc.double({ noNaN: true, noDefaultInfinity: true });
    fc.assert(
      fc.property(fc.oneof(numerals, doubles), (given) => {
        const plain = new Decimal(given).toFixed();
        expect([given, new Decimal(given), plain].map((one) => read('decimal', one))).toEqual([
          plain,
          plain,
          plain,
        ]);
      }),
    );
  });

  test('keeps every digit of an object, whatever precision its library has', () => {
    const Short = Decimal.clone({ precision: 3, toExpPos: 1 });
    expect(read('decimal', new Short('123456.789'))).toBe('123456.789');
  });

  test.each(['1e999999999', '1e-999999999', `1e${'9'.repeat(400)}`, new Decimal('1e9000000000')])(
    'refuses a huge exponent',
    (given) => {
      expect(refusal(() => read('decimal', given)).message).toMatch(/exponent/);
    },
  );

  test('takes a long text that has no exponent', () => {
    const long = `1${'0'.repeat(100_000)}`;
    expect(read('decimal', `${long}.0`)).toBe(long);
  });
});

describe('day', () => {
  afterEach(() => void vi.unstubAllEnvs());
  const DAY_MS = 86_400_000;

  // These skip or repeat midnight, have odd offsets, or have skipped a whole day.
  test.each([
    ['America/Sao_Paulo', []],
    ['Atlantic/Azores', []],
    ['America/St_Johns', []],
    ['Africa/Monrovia', []],
    ['Pacific/Apia', ['2011-12-30', '2011-12-31']],
  ])('in %s, a Date made as drivers make it gives its day or throws', (zone, refused) => {
    vi.stubEnv('TZ', zone);
    const Day = defineKey({ v: 'day' });
    const threw = [];
    const wrong = [];
    expect(new Date(1971, 0, 1).getTimezoneOffset()).not.toBe(0);
    for (let time = Date.UTC(1960, 0, 1); time < Date.UTC(2030, 0, 1); time += DAY_MS) {
      const day = new Date(time).toISOString().slice(0, 10);
      for (const v of [new Date(`${day}T00:00`), new Date(time)]) {
        try {
          if (Day.from({ v }).canonical !== `{"v":"${day}"}`) wrong.push(day);
        } catch {
          threw.push(day);
        }
      }
    }
    expect({ wrong, threw }).toEqual({ wrong: [], threw: refused });
  });

  test.each([
    ['the second midnight of a day', 'Atlantic/Azores', '2026-10-25T01:00:00Z'],
    ['the step back into the day before', 'America/St_Johns', '2006-10-29T02:31:00Z'],
    ["another zone's midnight", 'Europe/Berlin', '2026-03-20T05:00:00Z'],
  ])('refuses %s', (_, zone, instant) => {
    vi.stubEnv('TZ', zone);
    expect(refusal(() => read('day', new Date(instant))).code).toBe('INVALID_FIELD');
  });
});

describe('object', () => {
  test('data and its JSON text give the key of the data', () => {
    const pairs = fc.dictionary(
      fc.oneof(fc.string(), fc.constantFrom('$:date', '__proto__')),
      fc.jsonValue(),
    );
    fc.assert(
      fc.property(pairs, (v) => {
        for (const given of [v, JSON.stringify(v), JSON.stringify(v, null, 2)]) {
          expect(keyOf('object', given).canonical).toBe(canonicalize({ v }));
        }
      }),
    );
  });

  test.each([
    [NOON],
    [1n],
    [new Map()],
    [Buffer.of(1)],
    [new URL('https://a.test')],
    [Number.NaN],
    [undefined],
    [{ toJSON: () => 1 }],
  ])('refuses %o inside, and says where', (inner) => {
    expect(refusal(() => keyOf('object', { a: [inner] }))).toMatchObject({
      code: 'INVALID_FIELD',
      path: ['v', 'a', 0],
    });
  });

  test('digits inside a string are not a number', () => {
    expect(read('object', '{"a\\"":"\\\\","9007199254740993":"0.10000000000000001"}')).toEqual({
      'a"': '\\',
      '9007199254740993': '0.10000000000000001',
    });
  });

  test('a cycle and a value that is too deep meet the limits of any key', () => {
    const cycle = {};
    Object.assign(cycle, { a: cycle, b: cycle });
    expect(refusal(() => keyOf('object', cycle)).code).toBe('CIRCULAR_REFERENCE');
    expect(refusal(() => keyOf('object', { a: nested(200) })).code).toBe('TOO_DEEP');
  });
});
