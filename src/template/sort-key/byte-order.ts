// Strings in the order of their UTF-8 bytes, which is the order of their code points.
import { isSurrogate, utf8Length } from '../../codec/utf8.js';
import { checkKeyText } from '../errors.js';
import { cutToBytes, fitsIn, MAX_BYTES_PER_CODE_POINT } from '../pattern/max-bytes.js';

const FIRST_SURROGATE = 0xd800;
const LAST_SURROGATE = 0xdfff;
const LAST_IN_PLANE = 0xffff;
/** At index n, the last character that has n bytes. */
const LAST_OF_SIZE = ['', '\x7F', '\u07FF', '\uFFFF', '\u{10FFFF}'];

/** Surrogates stand for the code points above U+FFFF, so they rank above every other code unit. */
const rankOf = (unit: number): number => (isSurrogate(unit) ? unit + LAST_IN_PLANE : unit);

/**
 * Orders sort keys by their UTF-8 bytes, as a store does. JavaScript's own order differs from that
 * above U+FFFF.
 *
 * @example
 * ['😀', '\uFFFF', 'a'].sort(compareSortKeys); // => ['a', '\uFFFF', '😀']
 */
export function compareSortKeys(a: string, b: string): number {
  const shared = Math.min(checkKeyText(a).length, checkKeyText(b).length);
  for (let i = 0; i < shared; i++) {
    const left = a.charCodeAt(i);
    const right = b.charCodeAt(i);
    if (left !== right) return rankOf(left) < rankOf(right) ? -1 : 1;
  }
  return Math.sign(a.length - b.length);
}

/** Moves the last character of `text` by one code point, and skips the surrogates. */
function stepLast(text: string, step: 1 | -1): string {
  const last = [...text.slice(-2)].pop() as string;
  let code = (last.codePointAt(0) as number) + step;
  if (code === FIRST_SURROGATE) code = LAST_SURROGATE + 1;
  else if (code === LAST_SURROGATE) code = FIRST_SURROGATE - 1;
  return text.slice(0, -last.length) + String.fromCodePoint(code);
}

/** The least string above all that start with `prefix`, if there is one. */
export function pastPrefix(prefix: string): string | undefined {
  const greatest = LAST_OF_SIZE[MAX_BYTES_PER_CODE_POINT];
  let end = prefix.length;
  while (prefix.endsWith(greatest, end)) end -= greatest.length;
  return end === 0 ? undefined : stepLast(prefix.slice(0, end), 1);
}

/** The greatest string of `bytes` bytes. */
const greatestOf = (bytes: number): string =>
  LAST_OF_SIZE[MAX_BYTES_PER_CODE_POINT].repeat(bytes / MAX_BYTES_PER_CODE_POINT) +
  LAST_OF_SIZE[bytes % MAX_BYTES_PER_CODE_POINT];

/** A string above all that fit in `maxBytes`. */
export const pastAll = (maxBytes: number): string =>
  greatestOf(maxBytes + MAX_BYTES_PER_CODE_POINT);

/** The least string that fits in `maxBytes` and is not below `text`, if there is one. */
export function leastFrom(text: string, maxBytes: number): string | undefined {
  let least: string | undefined = text;
  // A step can make the last character longer, so that the result has to be cut again.
  while (least !== undefined && !fitsIn(least, maxBytes)) {
    least = pastPrefix(cutToBytes(least, maxBytes));
  }
  return least;
}

/** The greatest string that fits in `maxBytes` and is below `text`, which must be above `'\0'`. */
export function greatestBelow(text: string, maxBytes: number): string {
  const start = fitsIn(text, maxBytes) ? stepLast(text, -1) : cutToBytes(text, maxBytes);
  return start + greatestOf(maxBytes - utf8Length(start));
}
