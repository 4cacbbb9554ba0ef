import { changesInteger, readNumeral } from '../../codec/numeral.js';
import { type DeclaredType, fixForObject } from './declared-type.js';

export const numberType: DeclaredType<number> = {
  expected:
    'a number such as 1234.5, with a decimal point and no comma (for a long integer, use bigint)',
  readText(text) {
    const value = Number(text);
    return readNumeral(text) && !changesInteger(text, value) ? value : undefined;
  },
  readValue: (given) => (Number.isFinite(given) ? (given as number) : undefined),
  fixFor: fixForObject,
};
