import { wordsToHex } from '../../codec/hex.js';
import { numberToText } from '../../codec/language.js';
import { engineCheck } from '../../codec/platform.js';
import { mirrorHex, orderedBy } from '../spelling/sorting.js';
import { fixedWidth, type Spelling } from '../spelling/spelling.js';
import { converting, type FieldType } from './field-type.js';

const SIGN_BIT = 0x80000000;
const WORD_DIGITS = 8;

// The samples are at the limits of a double, or are hard to round.
const checkNumberParsing = /* @__PURE__ */ engineCheck(
  'Text to number',
  () => ['0.30000000000000004', '5e-324', '1e23', '2.225073858507201e-308'].map(Number),
  '0.30000000000000004,5e-324,1e+23,2.225073858507201e-308',
);

const checkDoubleBits = /* @__PURE__ */ engineCheck(
  'DataView',
  () => {
    const bits = new DataView(new ArrayBuffer(8));
    bits.setFloat64(0, -0.1);
    return wordsToHex(bits.getInt32(0), bits.getInt32(4));
  },
  'bfb999999999999a',
);

/** `Number(text)`, for a number that decides what a key holds. */
export function textToNumber(text: string): number {
  checkNumberParsing();
  return Number(text);
}

/**
 * The bits of an IEEE 754 double sort as the numbers do, once the sign bit is set on a positive
 * number and all bits are flipped on a negative one.
 */
function sortableDouble(): Spelling {
  const bits = new DataView(new ArrayBuffer(8));
  return {
    encode(text) {
      checkDoubleBits();
      bits.setFloat64(0, textToNumber(text));
      const high = bits.getInt32(0);
      const low = bits.getInt32(4);
      return high < 0 ? wordsToHex(~high, ~low) : wordsToHex(high ^ SIGN_BIT, low);
    },
    decode(written) {
      if (!/^[0-9a-f]{16}$/.test(written)) return undefined;
      const high = Number.parseInt(written.slice(0, WORD_DIGITS), 16);
      const low = Number.parseInt(written.slice(WORD_DIGITS), 16);
      const isNegative = high < SIGN_BIT;
      bits.setInt32(0, isNegative ? ~high : high ^ SIGN_BIT);
      bits.setInt32(4, isNegative ? ~low : low);
      return numberToText(bits.getFloat64(0));
    },
    end: fixedWidth(2 * WORD_DIGITS),
  };
}

export const numberField = (): FieldType => ({
  kind: 'number',
  ...converting({
    expected: 'a finite number',
    toText: (value) => (Number.isFinite(value) ? numberToText(value as number) : undefined),
    toValue: textToNumber,
  }),
  inTemplate: 'escaped',
  inSortKey: orderedBy(sortableDouble(), mirrorHex),
  textStarts: undefined,
  texts: 'open',
  samples: ['1', '-1.5e+21'],
  minLength: 1,
  takesAnyString: false,
  isHash: false,
});
