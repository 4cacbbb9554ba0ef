// How each kind of field is spelt in a sort key, so that the bytes sort as the values do.
// docs/format-templates.md defines these spellings. They are stored, so they never change.
import { fromHex, toHex } from '../../codec/hex.js';
import { LONE_SURROGATE, utf8Decode, utf8Encode } from '../../codec/utf8.js';
import { type Coding, charactersUpTo, delimiterOf, escaping, verbatim } from './escape.js';
import { type EndFinder, fixedWidth, instantEnd, invalidField, type Rule } from '../fields/field-type.js';

const ESCAPED = charactersUpTo('%');
const DIGITS = '0123456789';
const HEX_DIGITS = '0123456789abcdef';
const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
/** The letter at index n stands before an integer of n digits. */
const LENGTH_LETTERS = ' abcdefghijklmnopqrstuvwxy';
const LONG_INTEGER = 'z';
/** Sorts above every digit. */
const HIGH_MARK = '~';
const LOW_MARK = '-';
const YEAR_END = '+010000'.length;
const NUMBER_WIDTH = 16;
const SIGN_BIT = 0x80000000;

/** Swaps each character of an alphabet with the one as far from its other end. */
function mirror(...alphabets: string[]): (text: string) => string {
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

const mirrorDigits = mirror(DIGITS);
const mirrorHex = mirror(HEX_DIGITS);
const mirrorInteger = mirror(DIGITS, LETTERS);
const mirrorMark = mirror(LOW_MARK + HIGH_MARK);

/** No text of `ascending` starts another, so mirroring each character reverses their order. */
const mirrored = (ascending: Coding, flip: (text: string) => string): Coding => ({
  encode: (text, name) => flip(ascending.encode(text, name)),
  decode: (written) => ascending.decode(flip(written)),
  end: ascending.end,
});

function checkWellFormed(text: string, name: string): string {
  if (!LONE_SURROGATE.test(text)) return text;
  throw invalidField(name, 'a string with no lone surrogate', text, 'UTF-8 has no place for one.');
}

function ascendingString(following: string): Coding {
  const escaped = escaping(ESCAPED + delimiterOf(following));
  return {
    ...escaped,
    encode: (text, name) => escaped.encode(checkWellFormed(text, name), name),
    decode(written) {
      const text = escaped.decode(written);
      return text === undefined || LONE_SURROGATE.test(text) ? undefined : text;
    },
  };
}

// The mark at the end sorts a string after every longer one that starts with it.
const descendingString: Coding = {
  encode: (text, name) => mirrorHex(toHex(utf8Encode(checkWellFormed(text, name)))) + HIGH_MARK,
  decode: (written) => utf8Decode(fromHex(mirrorHex(written))),
  end: (key, start) => key.indexOf(HIGH_MARK, start) + 1 || -1,
};

const spellMagnitude = (digits: string): string =>
  digits.length < LENGTH_LETTERS.length
    ? LENGTH_LETTERS[digits.length] + digits
    : LONG_INTEGER + spellMagnitude(`${digits.length}`) + digits;

const isMirrored = (key: string, start: number): boolean => key.charAt(start) < 'a';

/** Where the digits start and end, in an integer of either sign that starts at `start`. */
function findDigits(key: string, start: number): [from: number, to: number] {
  const plain = (from: number, to: number): string =>
    isMirrored(key, start) ? mirrorInteger(key.slice(from, to)) : key.slice(from, to);
  const countAt = (at: number): number => LENGTH_LETTERS.indexOf(plain(at, at + 1));
  if (plain(start, start + 1) !== LONG_INTEGER) return [start + 1, start + 1 + countAt(start)];
  const from = start + 2 + countAt(start + 1);
  return [from, from + (Number.parseInt(plain(start + 2, from), 10) || 0)];
}

const integer: Coding = {
  encode: (text) =>
    text[0] === '-' ? mirrorInteger(spellMagnitude(text.slice(1))) : spellMagnitude(text),
  decode(written) {
    const digits = written.slice(findDigits(written, 0)[0]);
    return isMirrored(written, 0) ? `-${mirrorDigits(digits)}` : digits;
  },
  end: (key, start) => findDigits(key, start)[1],
};

const scratch = new DataView(new ArrayBuffer(8));

const wordToHex = (word: number): string => (word >>> 0).toString(16).padStart(8, '0');

// With the sign bit set on positive doubles and all bits flipped on negative ones, IEEE 754's bits
// sort as the numbers do.
const double: Coding = {
  encode(text) {
    scratch.setFloat64(0, Number(text));
    const [high, low] = [scratch.getInt32(0), scratch.getInt32(4)];
    return high < 0
      ? wordToHex(~high) + wordToHex(~low)
      : wordToHex(high ^ SIGN_BIT) + wordToHex(low);
  },
  decode(written) {
    if (!/^[0-9a-f]{16}$/.test(written)) return undefined;
    const high = Number.parseInt(written.slice(0, 8), 16);
    const low = Number.parseInt(written.slice(8), 16);
    scratch.setInt32(0, high < SIGN_BIT ? ~high : high ^ SIGN_BIT);
    scratch.setInt32(4, high < SIGN_BIT ? ~low : low);
    return `${scratch.getFloat64(0)}`;
  },
  end: fixedWidth(NUMBER_WIDTH),
};

const mirrorYear = (text: string): string =>
  mirrorDigits(text.slice(0, YEAR_END)) + text.slice(YEAR_END);

// In ISO 8601, "+" sorts below the digits, and the years before 0000 count backwards.
const instant: Coding = {
  encode: (text) => (text[0] === LOW_MARK ? mirrorYear(text) : text.replace(/^\+/, HIGH_MARK)),
  decode: (written) => (written[0] === LOW_MARK ? mirrorYear(written) : written.replace(/^~/, '+')),
  end: instantEnd,
};

const mirrorInstant = (text: string): string =>
  mirrorDigits(mirrorMark(text.slice(0, 1)) + text.slice(1));

const booleanEnd: EndFinder = (key, start) => start + String(key[start] === 't').length;

const descendingBoolean: Coding = {
  encode: (text) => (text === 'true' ? '0' : '1'),
  decode: (written) => String(written === '0'),
  end: fixedWidth(1),
};

/** The coding of a field in a sort key, where the literal `following` comes after it. */
export function spellingOf({ kind, descending, end }: Rule, following: string): Coding {
  const directed = (ascending: Coding, flip: (text: string) => string): Coding =>
    descending ? mirrored(ascending, flip) : ascending;
  switch (kind) {
    case 'int':
    case 'bigint':
      return directed(integer, mirrorInteger);
    case 'number':
      return directed(double, mirrorHex);
    case 'instant':
      return directed(instant, mirrorInstant);
    case 'padded':
    case 'day':
      return directed(verbatim(end), mirrorDigits);
    case 'uuid':
    case 'digest':
    case 'sha256':
      return directed(verbatim(end), mirrorHex);
    case 'boolean':
      return descending ? descendingBoolean : verbatim(booleanEnd);
    default:
      return descending ? descendingString : ascendingString(following);
  }
}

/** What the spelling of every string that starts with `text` starts with. */
export function spellStart(coding: Coding, text: string, name: string): string {
  const written = coding.encode(text, name);
  return coding === descendingString ? written.slice(0, -HIGH_MARK.length) : written;
}
