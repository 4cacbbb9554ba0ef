// The parts of `writeCommon` that several types share.
import { DOT, MINUS, QUOTE, ZERO } from '../../canonical/characters.js';
import { DECLINED } from '../../canonical/write/known-field.js';
import type { Output } from '../../canonical/write/output.js';

/** A text of up to this length fits in the slack of the output. */
export const MAX_COMMON_LENGTH = 64;

/** `writeString` says why this is called through the prototype. */
export function codeAt(text: string, index: number): number {
  return String.prototype.charCodeAt.call(text, index);
}

/** Puts quotes around a text that was written from `start + 1` to `end`, unless it was declined. */
export function quote(out: Output, start: number, end: number): number {
  if (end === DECLINED) return end;
  const { bytes } = out.block;
  bytes[start] = QUOTE;
  bytes[end] = QUOTE;
  return end + 1;
}

/**
 * Copies a text such as `-7` or `19.90` without the needless zeros at its end. It declines any other
 * spelling, such as `07`, `.5` or `-0`, and with `isWhole` a fraction that is not zero.
 */
export function copyNumeral(out: Output, at: number, text: string, isWhole: boolean): number {
  const { length } = text;
  if (length === 0 || length > MAX_COMMON_LENGTH) return DECLINED;
  const { bytes } = out.block;
  bytes[at] = MINUS;
  const first = codeAt(text, 0) === MINUS ? 1 : 0;
  let point = length;
  let end = first;
  for (let i = first; i < length; i++) {
    const code = codeAt(text, i);
    bytes[at + i] = code;
    if (code === DOT && point === length) point = i;
    else if (code < ZERO || code > ZERO + 9) return DECLINED;
    else if (point === length || code !== ZERO) end = i + 1;
  }
  if (point === first || point === length - 1 || (isWhole && end > point)) return DECLINED;
  const isMinusZero = first === 1 && end === point;
  return bytes[at + first] === ZERO && (point > first + 1 || isMinusZero) ? DECLINED : at + end;
}
