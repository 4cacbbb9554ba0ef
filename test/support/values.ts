// Arbitrary values of the format.
import { tagged } from 'canonkey';
import fc from 'fast-check';
import { isTagged, obviousText } from './oracle.js';

const unit = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.integer({ min: 0x20, max: 0x7e }).map((code) => String.fromCharCode(code)),
  },
  fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code)),
  fc.constantFrom(...'"\\\n\0\x1f\x7f\x80\u07ff\u0800\ufeff\ufffd😀\u{10ffff}', '\ud83d', '\ude00'),
);

export const strings = fc.oneof(
  { weight: 3, arbitrary: fc.string({ unit }) },
  // A text with one unusual character at any position. The lengths lie on both sides of the length
  // at which the writer changes its method.
  fc
    .tuple(fc.nat(100), fc.constantFrom('a', 'é', '😀'), unit, fc.nat(8))
    .map(([before, filler, odd, after]) => filler.repeat(before) + odd + 'z'.repeat(after)),
);

export const numbers = fc.oneof(
  fc.integer({ min: -20, max: 20 }),
  fc.integer(),
  fc.maxSafeInteger(),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.tuple(fc.maxSafeInteger(), fc.nat(18)).map(([digits, shift]) => Number(`${digits}e-${shift}`)),
  fc.tuple(fc.integer(), fc.nat(9)).map(([digits, shift]) => Number(`${digits}e-${shift}`)),
);

const ordinaryNames = fc.oneof(
  fc.constantFrom('a', 'b', 'id', '', '2', '10', '__proto__', 'constructor', 'toJSON', '$', '$gt'),
  strings.filter((name) => !/^\$+:/.test(name)),
);
const reservedNames = fc.constantFrom('$:bigint', '$:set', '$:map', '$:', '$$:date', '$$$:x');
const jsonScalars = fc.oneof(strings, numbers, fc.boolean(), fc.constant(null));

const pairs = (name, value, selector) =>
  fc.uniqueArray(fc.tuple(name, value), { selector, maxLength: 5 });
const recordsOf = (name, value) => pairs(name, value, ([first]) => first).map(Object.fromEntries);

export const jsonValues = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    jsonScalars,
    fc.array(tie('value'), { maxLength: 4 }),
    recordsOf(ordinaryNames, tie('value')),
  ),
})).value;

function valuesOver(scalars, names) {
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      { weight: 3, arbitrary: scalars },
      { weight: 2, arbitrary: tie('record') },
      fc.array(tie('value'), { maxLength: 3 }),
      fc.array(tie('value'), { maxLength: 3 }).map((members) => new Set(members)),
      fc.tuple(ordinaryNames, tie('value')).map(([type, value]) => tagged(type, value)),
      pairs(tie('value'), tie('optional'), ([key]) => obviousText(key)).map((all) => new Map(all)),
    ),
    optional: fc.option(tie('value'), { nil: undefined }),
    record: recordsOf(names, tie('optional')),
  }));
}

export const { value: values, record: records } = valuesOver(
  fc.oneof(
    { weight: 4, arbitrary: jsonScalars },
    fc.bigInt(),
    fc.date({ noInvalidDate: true }),
    fc.uint8Array(),
  ),
  fc.oneof({ weight: 4, arbitrary: ordinaryNames }, reservedNames),
);

/** Values made from very few parts, so that two of them are often equal or almost equal. */
export const lookalikes = valuesOver(
  fc.constantFrom(0, -0, '0', 0n, null, 'null', false, '', new Date(0), new Uint8Array(0)),
  fc.constantFrom('a', '$:bigint', '$$:bigint', '$:set'),
).value;

/** A copy of `value` whose objects, Sets and Maps were filled in another order. */
export function reordered(value, random) {
  const copy = (inner) => reordered(inner, random);
  const shuffle = (items) =>
    items
      .map((item) => [random(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  if (Array.isArray(value)) return value.map(copy);
  if (value instanceof Set) return new Set(shuffle([...value].map(copy)));
  if (value instanceof Map) return new Map(shuffle([...value].map(copy)));
  if (isTagged(value)) return tagged(value.type, copy(value.value));
  if (value instanceof Date || value instanceof Uint8Array) return structuredClone(value);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(shuffle(Object.entries(value).map(copy)));
}

export const randoms = fc.infiniteStream(fc.nat()).map((stream) => () => stream.next().value);

/** Whether two values are the same key, decided from their structure and with no text. */
export function sameValue(a, b) {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  if (a instanceof Date) return a.getTime() === b.getTime();
  if (Array.isArray(a) || a instanceof Uint8Array) {
    return a.length === b.length && a.every((item, i) => sameValue(item, b[i]));
  }
  const parts = (whole) =>
    whole instanceof Set
      ? [...whole]
      : [...(whole instanceof Map ? whole : Object.entries(whole))].filter(
          (e) => e[1] !== undefined,
        );
  const within = (x, y) =>
    parts(x).every((part) => parts(y).some((other) => sameValue(part, other)));
  return within(a, b) && within(b, a);
}

export function nested(levels, inner = 0) {
  let value = inner;
  for (let i = 0; i < levels; i++) value = [value];
  return value;
}
