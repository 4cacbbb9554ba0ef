// Reads JSON text with any member order and spacing. `JSON.parse` is not safe for keys: without an
// error, it keeps only the last of two members with one name, and it rounds large integers.
import { numberToText, parseWithEngine } from '../../codec/language.js';
import { describe, KeyError, messageOf, type Path } from '../../errors.js';
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from '../characters.js';
import { MAX_DEPTH, pastLimit } from '../limits.js';
import { type Members, newMembers, setMember } from '../members.js';
import { withWrittenValue } from '../write/scratch.js';
import { checkJsonSize } from './size.js';
import { readTags } from './value.js';

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
/** Matches at every backslash. The group is missing if the escape is not valid. */
const ESCAPES = /\\(["\\/bfnrt]|u[\da-fA-F]{4})?/g;
/** Matches any text that has a tag. A tag's name may also be written with escapes. */
export const MAYBE_TAGGED = /\$:|\\u00/;
const WORDS = [true, false, null];
const SPARE_ITEMS = 16;

/** An `INVALID_JSON` error that knows its position in the text. */
export class JsonSyntaxError extends KeyError {
  /** The index of the first code unit that cannot be read. */
  readonly offset: number;
  /** The message without the offset, for a caller that shows a line and column instead. */
  readonly reason: string;

  constructor(expected: string, text: string, offset: number, path: Path) {
    const start = `the text is not JSON: expected ${expected}`;
    const end = `, got ${offset < text.length ? describe(text[offset]) : 'its end'}.`;
    super('INVALID_JSON', `${start} at index ${offset}${end}`, { path });
    this.offset = offset;
    this.reason = messageOf(start + end, path);
  }
}

/**
 * Skips the content of a JSON string from `start`, without checking its escapes. Returns the index
 * of the closing quote or of a control character, which no string may contain. If the text ends
 * first, returns its length, plus one if it ends in the middle of an escape.
 */
export function findStringEnd(text: string, start: number): number {
  let at = start;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE || code < SPACE) break;
    if (code === BACKSLASH && !(text.charCodeAt(at + 1) < SPACE)) at++;
  }
  return at;
}

/** Splits a number into its significant digits and a power of ten. The sign is dropped. */
function splitDecimal(literal: string): { digits: string; exponent: number } {
  const [mantissa, power = '0'] = literal.split(/e/i);
  const [whole, fraction = ''] = mantissa.split('.');
  const all = (whole + fraction).replace(/^[-0]+/, '');
  let end = all.length;
  while (all[end - 1] === '0') end--;
  const exponent = Number(power) - fraction.length + all.length - end;
  return { digits: all.slice(0, end), exponent };
}

/** Whether `literal` is an integer, and the canonical text of `value` is another number. */
function changesInteger(literal: string, value: number): boolean {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return false;
  if (!Number.isFinite(value)) return true;
  const given = splitDecimal(literal);
  const kept = splitDecimal(numberToText(value));
  return given.exponent >= 0 && (given.digits !== kept.digits || given.exponent !== kept.exponent);
}

/** Says whether the caller never uses the value at `path`. */
type IsUnused = (path: Path) => boolean;

class JsonParser {
  readonly #text: string;
  readonly #isUnused: IsUnused | undefined;
  readonly #path: (string | number)[] = [];
  #at = 0;
  /** The index of the next backslash, or -1. A string that ends before it has no escapes. */
  #nextBackslash: number;

  constructor(text: string, isUnused?: IsUnused) {
    this.#text = text;
    this.#isUnused = isUnused;
    this.#nextBackslash = text.indexOf('\\');
  }

  document(): unknown {
    const value = this.#value();
    if (!Number.isNaN(this.#peek())) throw this.#expected('the end of the text');
    return value;
  }

  #expected(what: string, offset = this.#at): JsonSyntaxError {
    return new JsonSyntaxError(what, this.#text, offset, this.#path);
  }

  /** Skips white space and returns the next code unit, or NaN at the end. */
  #peek(): number {
    for (; this.#at < this.#text.length; this.#at++) {
      const code = this.#text.charCodeAt(this.#at);
      if (code > SPACE || !' \n\r\t'.includes(this.#text[this.#at])) return code;
    }
    return Number.NaN;
  }

  #take(code: number): boolean {
    if (this.#peek() !== code) return false;
    this.#at++;
    return true;
  }

  #value(): unknown {
    const code = this.#peek();
    if (code === QUOTE) return this.#string();
    if (code !== OPEN_BRACE && code !== OPEN_BRACKET) return this.#scalar();
    if (this.#path.length >= MAX_DEPTH) throw pastLimit('TOO_DEEP', this.#path);
    this.#at++;
    return code === OPEN_BRACE ? this.#object() : this.#array();
  }

  #scalar(): unknown {
    const start = this.#at;
    NUMBER.lastIndex = start;
    if (NUMBER.test(this.#text)) {
      this.#at = NUMBER.lastIndex;
      const literal = this.#text.slice(start, this.#at);
      const value = Number(literal);
      if (!changesInteger(literal, value)) return value;
      if (this.#isUnused?.(this.#path)) return literal;
      const fix = 'Write it as a string, or as {"$:bigint":"…"}.';
      const message = `the number ${describe(literal)} would be rounded to ${value}. ${fix}`;
      throw new KeyError('UNSAFE_INTEGER', message, { path: this.#path });
    }
    const word = WORDS.find((candidate) => this.#text.startsWith(String(candidate), start));
    if (word === undefined) throw this.#expected('a value');
    this.#at += String(word).length;
    return word;
  }

  #string(): string {
    const text = this.#text;
    const start = this.#at + 1;
    const end = findStringEnd(text, start);
    if (text.charCodeAt(end) !== QUOTE) throw this.#badString(start, end);
    this.#at = end + 1;
    if (this.#nextBackslash < 0 || this.#nextBackslash > end) return text.slice(start, end);
    this.#nextBackslash = text.indexOf('\\', end);
    try {
      return parseWithEngine(text.slice(start - 1, end + 1)) as string;
    } catch (error) {
      throw error instanceof KeyError ? error : this.#badString(start, end);
    }
  }

  /** The error for the first escape that is not valid, or else for the missing quote at `end`. */
  #badString(start: number, end: number): JsonSyntaxError {
    for (const match of this.#text.slice(start, end).matchAll(ESCAPES)) {
      if (match[1] === undefined) return this.#expected('a valid escape', start + match.index);
    }
    return this.#expected('a closing quote', end);
  }

  #array(): unknown[] {
    const items: unknown[] = [];
    if (this.#take(CLOSE_BRACKET)) return items;
    do {
      this.#path.push(items.length);
      items.push(this.#value());
      this.#path.pop();
    } while (this.#take(COMMA));
    if (!this.#take(CLOSE_BRACKET)) throw this.#expected('"," or "]"');
    // V8 leaves room for 16 more items, which makes a short array three times as large.
    return items.length < SPARE_ITEMS ? items.slice() : items;
  }

  #object(): Members {
    const members = newMembers();
    if (this.#take(CLOSE_BRACE)) return members;
    do {
      if (this.#peek() !== QUOTE) throw this.#expected('a name in double quotes');
      const name = this.#string();
      if (!this.#take(COLON)) throw this.#expected('":"');
      this.#path.push(name);
      addMember(members, name, this.#value(), this.#path);
      this.#path.pop();
    } while (this.#take(COMMA));
    if (!this.#take(CLOSE_BRACE)) throw this.#expected('"," or "}"');
    return members;
  }
}

/** Adds a member. Throws `DUPLICATE_NAME` if `members` already has that name. */
export function addMember(members: Members, name: string, value: unknown, path?: Path): void {
  if (Object.hasOwn(members, name)) {
    const message = `the name ${describe(name)} comes twice. Keep one, or put both values in an array.`;
    throw new KeyError('DUPLICATE_NAME', message, { path: path ?? [name] });
  }
  setMember(members, name, value);
}

/** Reads plain JSON. A tag such as `{"$:bigint":"1"}` stays an object. */
export function parseJson(text: string): unknown {
  return new JsonParser(text).document();
}

/** Reads JSON, and turns each tag into the value that it stands for. */
export function parseValue(text: string): unknown {
  checkJsonSize(text, true);
  return withTagsRead(parseJson(text), text);
}

/**
 * Like {@link parseValue}, for a caller that uses only a part of the value. Where `isUnused` says
 * so, an integer that a number cannot hold is no error, and is returned as a string.
 */
export function parseValueInPart(text: string, isUnused: IsUnused): unknown {
  return withTagsRead(new JsonParser(text, isUnused).document(), text);
}

function withTagsRead(json: unknown, text: string): unknown {
  if (!MAYBE_TAGGED.test(text)) return json;
  const value = readTags(json);
  // Two keys of a Map may be equal objects. Only writing the value detects that.
  withWrittenValue(value, () => undefined);
  return value;
}
