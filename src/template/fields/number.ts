import { wordsToHex } from '../../codec/hex.js';
import { numberToText } from '../../codec/language.js';
import { checked } from '../../codec/platform.js';
import { mirrorHex, orderedBy } from '../spelling/sorting.js';
import { fixedWidth, type Spelling } from '../spelling/spelling.js';
import { converting, type FieldType } from './field-type.js';

const SIGN_BIT = 0x80000000;
const WORD_DIGITS = 8;

/** `Number(text)`, for a number that decides what a key holds. */
export const textToNumber = /* @__PURE__ */ checked(
  'Text to number',
  (text: string) => Number(text),
  // These are at the limits of a double, or are hard to round.
  ['0.30000000000000004', '5e-324', '1e23', '2.225073858507201e-308'],
  '0.30000000000000004,5e-324,1e+23,2.225073858507201e-308',
);

const doubleBits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

// The bits of an IEEE 754 double sort as the numbers do, once the sign bit is set on a positive
// number and all bits are flipped on a negative one.
const doubleToHex = /* @__PURE__ */ checked(
  'DataView',
  (value: number) => {
    doubleBits.setFloat64(0, value);
    const high = doubleBits.getInt32(0);
    const low = doubleBits.getInt32(4);
    return high < 0 ? wordsToHex(~high, ~low) : wordsToHex(high ^ SIGN_BIT, low);
  },
  [-0.1, 0.5],
  '4046666666666665,bfe0000000000000',
);

const sortableDouble: Spelling = {
  encode: (text) => doubleToHex(textToNumber(text)),
  decode(written) {
    if (!/^[0-9a-f]{16}$/.test(written)) return undefined;
    const high = Number.parseInt(written.slice(0, WORD_DIGITS), 16);
    const low = Number.parseInt(written.slice(WORD_DIGITS), 16);
    const isNegative = high < SIGN_BIT;
    doubleBits.setInt32(0, isNegative ? ~high : high ^ SIGN_BIT);
    doubleBits.setInt32(4, isNegative ? ~low : low);
    return numberToText(doubleBits.getFloat64(0));
  },
  end: /* @__PURE__ */ fixedWidth(2 * WORD_DIGITS),
};

export const numberField = (): FieldType => ({
  kind: 'number',
  ...converting({
    expected: 'a finite number',
    toText: (value) => (Number.isFinite(value) ? numberToText(value as number) : undefined),
    toValue: textToNumber,
  }),
  inTemplate: 'escaped',
  inSortKey: orderedBy(sortableDouble, mirrorHex),
  textStarts: undefined,
  texts: 'open',
  samples: ['1', '-1.5e+21'],
  minLength: 1,
  takesAnyString: false,
  hash: undefined,
});
