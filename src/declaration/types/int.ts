import type { DeclaredType } from './declared-type.js';
import { fixForInteger, integerDigits } from './integer.js';

function ifSafe(value: unknown): number | undefined {
  return Number.isSafeInteger(value) ? (value as number) : undefined;
}

export const intType: DeclaredType<number> = {
  expected: 'an int: only digits, up to ±9007199254740991 (beyond that, use bigint)',
  readText: (text) => ifSafe(Number(integerDigits(text))),
  readValue: (given) => ifSafe(typeof given === 'bigint' ? Number(given) : given),
  fixFor: fixForInteger,
};
