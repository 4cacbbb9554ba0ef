import { QUOTE } from '../../canonical/characters.js';
import { checkDigits } from '../../canonical/limits.js';
import { DECLINED } from '../../canonical/write/known-field.js';
import { writeNumber } from '../../canonical/write/number.js';
import { type Output, writeAscii } from '../../canonical/write/output.js';
import { numberToText } from '../../codec/language.js';
import { copyNumeral } from './common.js';
import type { DeclaredType } from './declared-type.js';
import { fixForInteger, integerDigits } from './integer.js';

/** The bytes of `{"$:bigint":"` and of `"}`. */
const TAG_BYTES = 15;

function writeDigits(out: Output, at: number, given: unknown): number {
  if (typeof given === 'string') return copyNumeral(out, at, given, true);
  if (Number.isSafeInteger(given)) return writeNumber(out, at, given as number);
  const has64Bits = typeof given === 'bigint' && BigInt.asIntN(64, given) === given;
  return has64Bits ? writeAscii(out, at, numberToText(given)) : DECLINED;
}

export const bigintType: DeclaredType<bigint> = {
  expected: 'a bigint: only digits',
  readText(text) {
    const digits = integerDigits(text);
    if (digits === undefined) return undefined;
    checkDigits(digits.length + TAG_BYTES);
    return BigInt(digits);
  },
  readValue(given) {
    if (typeof given === 'bigint') return given;
    return Number.isSafeInteger(given) ? BigInt(given as number) : undefined;
  },
  writeCommon(out, at, given) {
    const { view } = out.block;
    // These are the bytes of `{"$:`, `bigi`, `nt":` and `"`. A loop over them takes as long as the digits.
    view.setInt32(at, 0x7b22243a);
    view.setInt32(at + 4, 0x62696769);
    view.setInt32(at + 8, 0x6e74223a);
    view.setUint8(at + 12, QUOTE);
    const end = writeDigits(out, at + 13, given);
    return end === DECLINED ? end : writeAscii(out, end, '"}');
  },
  fromJson: 'whole number',
  fixFor: fixForInteger,
};
