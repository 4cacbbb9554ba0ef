// Reads JSON text in any order and spacing. `JSON.parse` will not do: it keeps the last of two
// members with one name, and rounds integers, both in silence.
import { describe, KeyError, type KeyErrorCode, type Path } from '../../errors.js';
import { CHARACTERS } from '../characters.js';
import { MAX_DEPTH, pastLimit } from '../limits.js';
import { type Members, newMembers, setMember } from '../members.js';
import { formOfValue } from '../write/scratch.js';
import { readTags } from './value.js';

const {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} = CHARACTERS;

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const WORDS = [true, false, null];

/** A decimal without its sign, as digits with no zero at either end, times a power of ten. */
function decimal(literal: string): { digits: string; exponent: number } {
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
  const given = decimal(literal);
  const kept = decimal(String(value));
  return given.exponent >= 0 && (given.digits !== kept.digits || given.exponent !== kept.exponent);
}

class Parser {
  readonly #text: string;
  readonly #path: (string | number)[] = [];
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  document(): unknown {
    const value = this.#value();
    if (!Number.isNaN(this.#peek())) throw this.#expected('the end of the text');
    return value;
  }

  #refusal(code: KeyErrorCode, message: string): KeyError {
    return new KeyError(code, message, { path: this.#path });
  }

  #expected(wanted: string): KeyError {
    const found = this.#at < this.#text.length ? describe(this.#text[this.#at]) : 'its end';
    const message = `the text is not JSON: expected ${wanted} at index ${this.#at}, got ${found}.`;
    return this.#refusal('INVALID_JSON', message);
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

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    if (!pattern.test(this.#text)) return false;
    this.#at = pattern.lastIndex;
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
    if (this.#skip(NUMBER)) {
      const literal = this.#text.slice(start, this.#at);
      const value = Number(literal);
      if (!changesInteger(literal, value)) return value;
      const mend = 'Write it as a string, or as {"$:bigint":"…"}.';
      const message = `the number ${describe(literal)} would be rounded to ${value}. ${mend}`;
      throw this.#refusal('UNSAFE_INTEGER', message);
    }
    const word = WORDS.find((candidate) => this.#text.startsWith(String(candidate), start));
    if (word === undefined) throw this.#expected('a value');
    this.#at += String(word).length;
    return word;
  }

  #string(): string {
    const text = this.#text;
    const start = this.#at++;
    let escaped = false;
    for (let code = text.charCodeAt(this.#at); code !== QUOTE; code = text.charCodeAt(this.#at)) {
      if (code === BACKSLASH) {
        escaped = this.#skip(ESCAPE);
        if (!escaped) throw this.#expected('a valid escape');
      } else if (code >= SPACE) {
        this.#at++;
      } else {
        throw this.#expected('a closing quote');
      }
    }
    const end = ++this.#at;
    return escaped ? JSON.parse(text.slice(start, end)) : text.slice(start + 1, end - 1);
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
    return items;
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

/** Adds a member. A name that `members` has already is refused. */
export function addMember(members: Members, name: string, value: unknown, path?: Path): void {
  if (Object.hasOwn(members, name)) {
    const message = `the name ${describe(name)} comes twice. Keep one, or put both values in an array.`;
    throw new KeyError('DUPLICATE_NAME', message, { path: path ?? [name] });
  }
  setMember(members, name, value);
}

/** Reads JSON as it stands: a tag stays an object. */
export function parseJson(text: string): unknown {
  return new Parser(text).document();
}

/** Reads JSON and its tags. */
export function parseValue(text: string): unknown {
  const json = parseJson(text);
  // A tag's name may also be written with escapes.
  if (!/\$:|\\u00/.test(text)) return json;
  const value = readTags(json);
  // Only writing shows whether two keys of a Map, if they are objects, are equal.
  formOfValue(value, () => undefined);
  return value;
}
