import { DECLINED } from '../../canonical/write/known-field.js';
import { writeNumber } from '../../canonical/write/number.js';
import { copyNumeral } from './common.js';
import type { DeclaredType } from './declared-type.js';
import { fixForInteger, integerDigits } from './integer.js';

function ifSafe(value: unknown): number | undefined {
  return Number.isSafeInteger(value) ? (value as number) : undefined;
}

export const intType: DeclaredType<number> = {
  expected: 'an int: only digits, up to ±9007199254740991 (beyond that, use bigint)',
  readText: (text) => ifSafe(Number(integerDigits(text))),
  readValue: (given) => ifSafe(typeof given === 'bigint' ? Number(given) : given),
  writeCommon(out, at, given) {
    // Every integer of this many digits is safe.
    const SAFE_DIGITS = 15;
    if (Number.isSafeInteger(given)) return writeNumber(out, at, given as number);
    const isShort = typeof given === 'string' && given.length <= SAFE_DIGITS;
    return isShort ? copyNumeral(out, at, given, true) : DECLINED;
  },
  fromJson: 'whole number',
  fixFor: fixForInteger,
};
