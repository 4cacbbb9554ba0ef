// Reads JSON text with any member order and spacing. `JSON.parse` is not safe for keys: without an
// error, it keeps only the last of two members with one name, and it rounds large integers.
import { parseWithEngine } from '../../codec/language.js';
import { changesInteger } from '../../codec/numeral.js';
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
const MAYBE_TAGGED = /\$:|\\u00/;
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

/** Lets a caller see how values are written. What a method returns takes the place of the value. */
export interface JsonTexts {
  /** `path` changes as the parser goes on, so a caller that keeps it must copy it. */
  number(literal: string, path: Path): unknown;
  object?(members: Members, text: string, path: Path): unknown;
}

export const FIX_WITH_TAG = 'Write it as a string, or as {"$:bigint":"…"}.';

/** The double of a number's text. It throws for an integer that would be rounded. */
export function exactNumber(literal: string, path: Path, fix: string): number {
  const value = Number(literal);
  if (!changesInteger(literal, value)) return value;
  const message = `the number ${describe(literal)} would be rounded to ${value}. ${fix}`;
  throw new KeyError('UNSAFE_INTEGER', message, { path });
}

const PLAIN: JsonTexts = {
  number: (literal, path) => exactNumber(literal, path, 'Write it as a string.'),
};

const WITH_TAGS: JsonTexts = {
  number: (literal, path) => exactNumber(literal, path, FIX_WITH_TAG),
};

class JsonParser {
  readonly #text: string;
  readonly #texts: JsonTexts;
  readonly #path: (string | number)[] = [];
  #at = 0;
  /** The index of the next backslash, or -1. A string that ends before it has no escapes. */
  #nextBackslash: number;

  constructor(text: string, texts: JsonTexts) {
    this.#text = text;
    this.#texts = texts;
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
    const start = this.#at++;
    if (code === OPEN_BRACKET) return this.#array();
    const members = this.#object();
    return this.#texts.object?.(members, this.#text.slice(start, this.#at), this.#path) ?? members;
  }

  #scalar(): unknown {
    const start = this.#at;
    NUMBER.lastIndex = start;
    if (NUMBER.test(this.#text)) {
      this.#at = NUMBER.lastIndex;
      return this.#texts.number(this.#text.slice(start, this.#at), this.#path);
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
export function parseJson(text: string, texts: JsonTexts = PLAIN): unknown {
  return new JsonParser(text, texts).document();
}

/** Reads JSON, and turns each tag into the value that it stands for. */
export function parseValue(text: string): unknown {
  checkJsonSize(text, true);
  return withTagsRead(parseJson(text, WITH_TAGS), text);
}

/** `json` is what `parseJson` made of `text`. */
export function withTagsRead(json: unknown, text: string): unknown {
  if (!MAYBE_TAGGED.test(text)) return json;
  const value = readTags(json);
  // Two keys of a Map may be equal objects. Only writing the value detects that.
  withWrittenValue(value, () => undefined);
  return value;
}
