// The conversions of the language itself that end up in a key. Each is checked before its first
// use, so a fault in one does not stop the keys that do not need it.
import { engineCheck } from './platform.js';

// The samples have every notation, the two limits, and digits that are hard to round.
const checkNumbers = /* @__PURE__ */ engineCheck(
  'Number to text',
  () => [0.1 + 0.2, 1e-7, 1e-6, 2 ** 69, 1e21, 1e23, 5e-324, Number.MAX_VALUE].map(String),
  '0.30000000000000004,1e-7,0.000001,590295810358705700000,1e+21,1e+23,5e-324,1.7976931348623157e+308',
);

const checkBigints = /* @__PURE__ */ engineCheck(
  'BigInt to text',
  () => String(-(1n << 70n) - 1n),
  '-1180591620717411303425',
);

const checkDates = /* @__PURE__ */ engineCheck(
  'Date.prototype.toISOString',
  () => [-1, 951782400000, -7e13, 864e13].map((time) => new Date(time).toISOString()),
  '1969-12-31T23:59:59.999Z,2000-02-29T00:00:00.000Z,-000249-10-15T19:33:20.000Z,+275760-09-13T00:00:00.000Z',
);

const checkJsonParse = /* @__PURE__ */ engineCheck(
  'JSON.parse',
  () =>
    Object.entries(
      JSON.parse('{"__proto__":["\\u0000\\ud83d\u2028",5e-324,1e23,2.225073858507201e-308]}'),
    ),
  '__proto__,\0\ud83d\u2028,5e-324,1e+23,2.225073858507201e-308',
);

/** `String(value)`: the shortest digits that read back as the same number. */
export function numberToText(value: number): string {
  checkNumbers();
  return String(value);
}

export function bigintToText(value: bigint): string {
  checkBigints();
  return String(value);
}

/** The `toISOString` of a valid Date, whatever a subclass has put in its place. */
export function dateToText(date: Date): string {
  checkDates();
  return Date.prototype.toISOString.call(date);
}

/** `JSON.parse`, for a text whose value may be written into a key again. */
export function parseWithEngine(text: string): unknown {
  checkJsonParse();
  return JSON.parse(text);
}
