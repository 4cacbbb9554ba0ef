// Each case is one value twice: as `value` for the library, and in the vectors' `notation` for Python.
import { tagged } from 'canonkey';
import fc from 'fast-check';

const plain = (value) => ({ value, notation: value });
const valuesIn = (cases) => cases.map(({ value }) => value);
const notationsIn = (cases) => cases.map(({ notation }) => notation);

const arrayCase = (items) => ({
  value: valuesIn(items),
  notation: ['array', ...notationsIn(items)],
});
const setCase = (members) => ({
  value: new Set(valuesIn(members)),
  notation: ['set', ...notationsIn(members)],
});
const objectCase = (pairs) => ({
  value: Object.fromEntries(pairs.map(valuesIn)),
  notation: ['object', ...pairs.map(notationsIn)],
});
const mapCase = (pairs) => ({
  value: new Map(pairs.map(valuesIn)),
  notation: ['map', ...pairs.map(notationsIn)],
});
const taggedCase = (type, { value, notation }) => ({
  value: tagged(type, value),
  notation: ['tagged', type, notation],
});
const bigintCase = (value) => ({ value, notation: ['bigint', String(value)] });

function doubleFromBits(bits) {
  const hex = bits.toString(16).padStart(16, '0');
  return { value: Buffer.from(hex, 'hex').readDoubleBE(), notation: ['double', hex] };
}

function bitsOfDouble(number) {
  const buffer = Buffer.alloc(8);
  buffer.writeDoubleBE(number);
  return buffer.readBigUInt64BE();
}

export const doubles = fc
  .oneof(
    fc.noBias(fc.bigInt(0n, 2n ** 64n - 1n)),
    fc.double().map(bitsOfDouble),
    // Random bits seldom give a number that has few digits, or is written with no exponent.
    fc
      .tuple(fc.oneof(fc.integer(), fc.maxSafeInteger()), fc.integer({ min: -25, max: 22 }))
      .map(([digits, exponent]) => bitsOfDouble(Number(`${digits}e${exponent}`))),
  )
  .map(doubleFromBits);

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

export const boundaryDoubles = [
  ...range(-1074, 1023).map((exponent) => 2 ** exponent),
  ...range(-323, 308).map((exponent) => Number(`1e${exponent}`)),
].flatMap((number) => [-1n, 0n, 1n].map((step) => doubleFromBits(bitsOfDouble(number) + step)));

const codeUnit = (min, max) => fc.integer({ min, max }).map((unit) => String.fromCharCode(unit));
const character = fc.oneof(
  codeUnit(0, 0x7f),
  codeUnit(0, 0xffff),
  codeUnit(0xd800, 0xdfff),
  fc.constantFrom('"', '\\', '$', '$:', '\u2028', '\ufeff', '\uffff', '😀'),
);

export const strings = fc
  .oneof(fc.string({ unit: character }), fc.string({ unit: character, size: 'medium' }))
  .map(plain);

const names = fc.oneof(strings, fc.constantFrom('$:set', '$$:', '$', '__proto__', '10').map(plain));

const scalars = fc.oneof(
  strings,
  doubles,
  fc.oneof(fc.constant(null), fc.boolean(), fc.maxSafeInteger()).map(plain),
  fc.bigInt().map(bigintCase),
  fc
    .oneof(fc.date(), fc.date({ min: new Date('0000-01-01'), max: new Date('+010001-01-01') }))
    .map((value) => ({ value, notation: ['date', value.getTime()] })),
  fc
    .uint8Array()
    .map((value) => ({ value, notation: ['bytes', Buffer.from(value).toString('hex')] })),
);

// JavaScript merges equal names and keys before the library sees them, so they must differ here.
const pairsWith = (key, value) =>
  fc.uniqueArray(fc.tuple(key, value), {
    maxLength: 5,
    selector: ([first]) => first.value,
    comparator: 'SameValueZero',
  });

export const { values } = fc.letrec((tie) => ({
  values: fc.oneof(
    { maxDepth: 3 },
    scalars,
    fc.array(tie('values'), { maxLength: 4 }).map(arrayCase),
    fc.array(tie('values'), { maxLength: 4 }).map(setCase),
    pairsWith(names, tie('values')).map(objectCase),
    pairsWith(tie('values'), tie('values')).map(mapCase),
    tie('values').map((content) => taggedCase('Money', content)),
  ),
}));

const nest = (count, inner) => (count === 0 ? inner : arrayCase([nest(count - 1, inner)]));
const one = plain(1);

export const deepValues = [
  objectCase([]),
  bigintCase(1n),
  setCase([]),
  setCase([arrayCase([])]),
  mapCase([]),
  mapCase([[one, one]]),
  mapCase([[arrayCase([]), one]]),
  mapCase([[one, arrayCase([])]]),
  taggedCase('Id', arrayCase([])),
].flatMap((inner) => range(124, 128).map((count) => nest(count, inner)));
