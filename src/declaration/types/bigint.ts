import type { DeclaredType } from './declared-type.js';
import { fixForInteger, integerDigits } from './integer.js';

export const bigintType: DeclaredType<bigint> = {
  expected: 'a bigint: only digits',
  readText(text) {
    const digits = integerDigits(text);
    return digits === undefined ? undefined : BigInt(digits);
  },
  readValue(given) {
    if (typeof given === 'bigint') return given;
    return Number.isSafeInteger(given) ? BigInt(given as number) : undefined;
  },
  fixFor: fixForInteger,
};
