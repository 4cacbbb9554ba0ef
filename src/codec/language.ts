// The conversions of the language itself that end up in a key. Each is checked before its first
// use, so a fault in one does not stop the keys that do not need it.
import { checked } from './platform.js';

/** The digits of a bigint, or the shortest that read back as the same number. */
export const numberToText: (value: number | bigint) => string = /* @__PURE__ */ checked(
  'Number to text',
  (value) => String(value),
  // Digits that are hard to round, both sides of each change of notation, and more than 64 bits.
  [0.1 + 0.2, 1e-7, 1e-6, 1e20, 1e21, 1e23, 5e-324, -100000000000000000001n],
  '0.30000000000000004,1e-7,0.000001,100000000000000000000,1e+21,1e+23,5e-324,-100000000000000000001',
);

/**
 * Whether a bigint is sure to have more than `digits` digits. Writing millions of digits takes
 * seconds, so this counts bits instead.
 */
export function isLongerThan(value: bigint, digits: number): boolean {
  const BITS_PER_DIGIT = 3.322;
  if (Number.isFinite(Number(value))) return false;
  const rest = value >> BigInt(Math.ceil(digits * BITS_PER_DIGIT));
  return rest !== 0n && rest !== -1n;
}

const timeToText = /* @__PURE__ */ checked(
  'Date.prototype.toISOString',
  (time: number) => new Date(time).toISOString(),
  [-1, 864e13],
  '1969-12-31T23:59:59.999Z,+275760-09-13T00:00:00.000Z',
);

/** The `toISOString` of a valid Date, whatever a subclass has put in its place. */
export function dateToText(date: Date): string {
  return timeToText(Date.prototype.getTime.call(date));
}

/** `JSON.parse`, for a text whose value may be written into a key again. */
export const parseWithEngine: (text: string) => unknown = /* @__PURE__ */ checked(
  'JSON.parse',
  JSON.parse,
  // A parser that lets `__proto__` set the prototype fails the second sample: its result has no
  // `toString`.
  ['["\\ud83d",5e-324,1e23]', '{"__proto__":null}'],
  '\ud83d,5e-324,1e+23,[object Object]',
);
