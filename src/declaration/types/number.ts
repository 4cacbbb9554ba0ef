import { type DeclaredType, fixForObject } from './declared-type.js';
import { isRoundedByDouble, readNumeral } from './numeral.js';

export const numberType: DeclaredType<number> = {
  expected:
    'a number such as 1234.5, with a decimal point and no comma (for a long integer, use bigint)',
  readText(text) {
    const numeral = readNumeral(text);
    const value = Number(text);
    if (!numeral || !Number.isFinite(value)) return undefined;
    // A fraction stands for the nearest double. An integer that would be rounded may be an id.
    const isLongInteger = numeral.exponent >= 0 && !Number.isSafeInteger(value);
    return isLongInteger && isRoundedByDouble(text) ? undefined : value;
  },
  readValue: (given) => (Number.isFinite(given) ? (given as number) : undefined),
  fixFor: fixForObject,
};
