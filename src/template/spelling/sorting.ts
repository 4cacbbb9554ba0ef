// The parts from which each field makes its spellings for a sort key, whose bytes must sort as the
// values do. docs/format/templates.md defines the spellings. They are stored, so they never change.
import { fromHex, toHex } from '../../codec/hex.js';
import { LONE_SURROGATE, utf8Decode, utf8Encode } from '../../codec/utf8.js';
import { invalidField } from '../errors.js';
import { charactersUpTo, delimiterOf, escaping } from './escape.js';
import { inPieces, type Spelling } from './spelling.js';

/** How a field is spelt in a sort key. */
export interface Sorting {
  /** `following` is the literal that comes after the placeholder. */
  ascending(following: string): Spelling;
  /** It is `undefined` if the field's values have no order. Such a field takes no bounds either. */
  readonly descending: Spelling | undefined;
}

export const DECIMAL_DIGITS = '0123456789';

/** It sorts above every digit and letter. */
export const HIGH_MARK = '~';

/**
 * Makes a function that swaps each character of an alphabet with the one as far from its other end.
 */
export function mirror(...alphabets: string[]): (text: string) => string {
  const opposite: string[] = [];
  for (const alphabet of alphabets) {
    for (const [index, character] of [...alphabet].entries()) {
      opposite[character.charCodeAt(0)] = alphabet[alphabet.length - 1 - index];
    }
  }
  return (text) => {
    let mirrored = '';
    for (let i = 0; i < text.length; i++) mirrored += opposite[text.charCodeAt(i)] ?? text[i];
    return mirrored;
  };
}

export const mirrorDigits = /* @__PURE__ */ mirror(DECIMAL_DIGITS);
export const mirrorHex = /* @__PURE__ */ mirror('0123456789abcdef');

/**
 * For a spelling in which no text is the start of another. Mirroring each character with `flip`
 * then reverses the order.
 */
export const orderedBy = (spelling: Spelling, flip: (text: string) => string): Sorting => ({
  ascending: () => spelling,
  descending: {
    encode: (text, name) => flip(spelling.encode(text, name)),
    decode: (written) => spelling.decode(flip(written)),
    end: spelling.end,
  },
});

/** For a field whose values have no order. */
export const unordered = (ascending: Sorting['ascending']): Sorting => ({
  ascending,
  descending: undefined,
});

function checkWellFormed(text: string, name: string): string {
  if (!LONE_SURROGATE.test(text)) return text;
  throw invalidField(name, 'a string with no lone surrogate', text, 'UTF-8 cannot hold one.');
}

export function ascendingString(following: string): Spelling {
  const escaped = escaping(charactersUpTo('%') + delimiterOf(following));
  return {
    ...escaped,
    encode: (text, name) => escaped.encode(checkWellFormed(text, name), name),
    decode(written) {
      const text = escaped.decode(written);
      return text === undefined || LONE_SURROGATE.test(text) ? undefined : text;
    },
  };
}

const mirroredBytes = (text: string): string => mirrorHex(toHex(utf8Encode(text)));

/** For a field whose texts sort as strings, by code point. */
const orderedAsStrings = (): Sorting => ({
  ascending: ascendingString,
  // The mark at the end sorts a string after every longer one that starts with it.
  descending: {
    encode: (text, name) => inPieces(checkWellFormed(text, name), mirroredBytes) + HIGH_MARK,
    decode: (written) => utf8Decode(fromHex(mirrorHex(written))),
    end: (key, start) => key.indexOf(HIGH_MARK, start) + 1 || -1,
    endMark: HIGH_MARK,
  },
});

export const sortingOf = ({
  inSortKey,
}: {
  readonly inSortKey: 'as strings' | Sorting;
}): Sorting => (inSortKey === 'as strings' ? orderedAsStrings() : inSortKey);
