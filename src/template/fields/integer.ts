// The integers of either sign. In a sort key, a letter before the digits says how many there are,
// so that a longer integer sorts later. A negative integer is its magnitude, mirrored.
import { isLongerThan, numberToText } from '../../codec/language.js';
import { DECIMAL_DIGITS, mirror, mirrorDigits, orderedBy } from '../spelling/sorting.js';
import type { Spelling } from '../spelling/spelling.js';
import { converting, type FieldType } from './field-type.js';

// Converting between a bigint and its digits takes more than linear time.
const MAX_BIGINT_DIGITS = 10_000;
const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
/** The letter at index n stands before an integer of n digits. */
const LENGTH_LETTERS = ' abcdefghijklmnopqrstuvwxy';
/** It stands before an integer with more digits than that. The count of digits follows it. */
const LONG_INTEGER = 'z';

const mirrorInteger = /* @__PURE__ */ mirror(DECIMAL_DIGITS, LETTERS);

const spellMagnitude = (digits: string): string =>
  digits.length < LENGTH_LETTERS.length
    ? LENGTH_LETTERS[digits.length] + digits
    : LONG_INTEGER + spellMagnitude(`${digits.length}`) + digits;

const isMirrored = (key: string, start: number): boolean => key.charAt(start) < 'a';

/** Where the digits start and end, in an integer of either sign that starts at `start`. */
function findDigits(key: string, start: number): [from: number, to: number] {
  const plain = (from: number, to: number): string =>
    isMirrored(key, start) ? mirrorInteger(key.slice(from, to)) : key.slice(from, to);
  const countAt = (at: number): number => LENGTH_LETTERS.indexOf(plain(at, at + 1));
  if (plain(start, start + 1) !== LONG_INTEGER) return [start + 1, start + 1 + countAt(start)];
  const from = start + 2 + countAt(start + 1);
  return [from, from + (Number.parseInt(plain(start + 2, from), 10) || 0)];
}

const sortableInteger: Spelling = {
  encode: (text) =>
    text[0] === '-' ? mirrorInteger(spellMagnitude(text.slice(1))) : spellMagnitude(text),
  decode(written) {
    const digits = written.slice(findDigits(written, 0)[0]);
    return isMirrored(written, 0) ? `-${mirrorDigits(digits)}` : digits;
  },
  end: (key, start) => findDigits(key, start)[1],
};

export const intField = (): FieldType => ({
  kind: 'int',
  ...converting({
    expected: 'a safe integer',
    toText: (value) => (Number.isSafeInteger(value) ? `${value}` : undefined),
    toValue: Number,
  }),
  inTemplate: 'escaped',
  inSortKey: orderedBy(sortableInteger, mirrorInteger),
  textStarts: undefined,
  texts: 'open',
  samples: ['1', '-1'],
  minLength: 1,
  takesAnyString: false,
  hash: undefined,
});

export function parseBigint(text: string): bigint | undefined {
  return text.length <= MAX_BIGINT_DIGITS + 1 && /^-?\d+$/.test(text) ? BigInt(text) : undefined;
}

export const bigintField = (): FieldType => ({
  ...intField(),
  kind: 'bigint',
  ...converting({
    expected: `a bigint of at most ${MAX_BIGINT_DIGITS} digits`,
    toText(value) {
      if (typeof value !== 'bigint' || isLongerThan(value, MAX_BIGINT_DIGITS)) return undefined;
      const text = numberToText(value);
      return text.length <= MAX_BIGINT_DIGITS + (value < 0n ? 1 : 0) ? text : undefined;
    },
    toValue: parseBigint,
  }),
});
