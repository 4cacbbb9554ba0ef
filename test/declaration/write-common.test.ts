// A type's `writeCommon` must write what its readers give, or decline.
import { canonicalize, dedupe, defineKey } from 'canonkey';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { DECLINED } from '../../src/canonical/write/known-field.js';
import { Output } from '../../src/canonical/write/output.js';
import { declareField } from '../../src/declaration/declaration.js';
import { fieldReader } from '../../src/declaration/field-reader.js';
import { TYPE_NAMES } from '../../src/declaration/type-names.js';
import { TYPES } from '../../src/declaration/types/index.js';
import { refusal } from '../support/refusal.js';
import { numbers, strings } from '../support/values.js';

afterEach(() => void vi.unstubAllEnvs());

/** Says whether the fast path took the value. */
function check({ writeCommon, read }, given) {
  const out = new Output(1024);
  const end = writeCommon(out, 3, given);
  if (end !== DECLINED) expect(out.read(3, end), String(given)).toBe(canonicalize(read(given)));
  return end !== DECLINED;
}

const textOf = (characters, maxLength) =>
  fc.string({ unit: fc.constantFrom(...characters), maxLength });
const days = fc.integer({ min: -800_000, max: 3_000_000 }).map((day) => new Date(day * 864e5));
/** The text, often with one character changed. U+0130 has the low byte of the digit 0. */
const nearly = (texts) =>
  fc
    .tuple(texts, fc.nat(60), fc.constantFrom(...'039aFg-/. İ'))
    .map(([text, at, character]) =>
      at < text.length ? text.slice(0, at) + character + text.slice(at + 1) : text,
    );
const spellings = fc.oneof(
  textOf('-.001', 6),
  textOf('0019', 70),
  nearly(fc.double({ noNaN: true, min: -1e9, max: 1e9 }).map((value) => value.toFixed(4))),
  nearly(fc.uuid()),
  nearly(days.map((day) => day.toISOString().slice(0, 10))),
  days,
  fc.date(),
  fc.bigInt({ min: -(2n ** 65n), max: 2n ** 65n }),
  fc.integer(),
  fc.boolean(),
  fc.constantFrom(null, undefined, -0),
  numbers,
  strings,
);

test.each(TYPE_NAMES.filter((name) => TYPES[name].writeCommon))('%s', (type) => {
  const reader = fieldReader(declareField('v', type));
  let taken = 0;
  fc.assert(
    fc.property(spellings, (given) => {
      if (check(reader, given)) taken++;
    }),
    { numRuns: 6000 },
  );
  expect(taken).toBeGreaterThan(100);
});

test.each([
  'Europe/Berlin',
  'Atlantic/Azores',
  'America/Sao_Paulo',
  'America/St_Johns',
  'Asia/Pyongyang',
  'Pacific/Apia',
  'Pacific/Kwajalein',
  'Africa/Monrovia',
])('day, around every midnight in %s', (zone) => {
  vi.stubEnv('TZ', zone);
  const reader = fieldReader(declareField('v', 'day'));
  let taken = 0;
  for (let day = 0; day < 22_000; day++) {
    const midnight = new Date(1970, 0, 1 + day).getTime();
    for (const shift of [0, -36e5, 36e5])
      taken += Number(check(reader, new Date(midnight + shift)));
  }
  expect(taken).toBeGreaterThan(20_000);
});

// Converting first took seconds. The spies show that no conversion starts.
test.each(
  [
    ['bigint', '9'.repeat(20e6)],
    ['bigint', `-${'9'.repeat(2 ** 24)}.00`],
    ['bytes', 'ab'.repeat(13e6)],
    ['decimal', 1n << 70_000_000n],
    ['decimal', { value: 1n << 70_000_000n, scale: 2, width: 38 }],
  ].map(([type, v]) => [type, () => v]),
)('a %s that is too large is refused before it is converted', (type, get) => {
  const v = get();
  const Key = defineKey({ v: type });
  const refuseLong = (convert) =>
    new Proxy(convert, {
      apply(target, self, args) {
        if (args[0]?.length > 1e6 || args[0] > 1n << 1000n) throw new Error('It was converted.');
        return Reflect.apply(target, self, args);
      },
    });
  vi.stubGlobal('BigInt', refuseLong(BigInt));
  vi.stubGlobal('String', refuseLong(String));
  const from = vi.spyOn(Uint8Array, 'from').mockImplementation(refuseLong(Uint8Array.from));
  try {
    expect(refusal(() => Key.uuid({ v }))).toMatchObject({ code: 'TOO_LARGE', path: ['v'] });
    expect(refusal(() => dedupe([{ v }], Key)).code).toBe('TOO_LARGE');
  } finally {
    vi.unstubAllGlobals();
    from.mockRestore();
  }
});

test('leading zeros do not count toward the size of a bigint', () => {
  expect(
    defineKey({ v: 'bigint' })
      .from({ v: `${'0'.repeat(17e6)}7` })
      .get('v'),
  ).toBe(7n);
});
