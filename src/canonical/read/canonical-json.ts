// Reads JSON that must be spelt exactly as the writer spells it, and checks as it goes. That takes
// about half the time of `JSON.parse` followed by writing the value again to compare.
import { numberToText, parseWithEngine } from '../../codec/language.js';
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  ZERO,
} from '../characters.js';
import { MAX_DEPTH, pastLimit } from '../limits.js';
import { type Members, newMembers, setMember } from '../members.js';
import { asText, withWrittenValue } from '../write/scratch.js';

/** Each method returns `undefined` where the text is not canonical. */
class ExactReader {
  readonly text: string;
  at = 0;
  /** The index of the next backslash, or the text's length. */
  backslash: number;

  constructor(text: string) {
    this.text = text;
    this.backslash = this.findBackslash();
  }

  findBackslash(): number {
    const index = this.text.indexOf('\\', this.at);
    return index < 0 ? this.text.length : index;
  }

  /** The next code unit, or zero at the end. */
  peek(): number {
    return this.at < this.text.length ? this.text.charCodeAt(this.at) : 0;
  }

  take(code: number): boolean {
    if (this.peek() !== code) return false;
    this.at++;
    return true;
  }

  value(depth: number): unknown {
    const code = this.peek();
    if (code === QUOTE) return this.string();
    if (code !== OPEN_BRACE && code !== OPEN_BRACKET) return this.scalar();
    if (depth >= MAX_DEPTH) throw pastLimit('TOO_DEEP');
    this.at++;
    return code === OPEN_BRACE ? this.object(depth + 1) : this.array(depth + 1);
  }

  string(): string | undefined {
    const start = this.at;
    const end = this.text.indexOf('"', start + 1);
    if (end < 0) return undefined;
    if (end > this.backslash) return this.escapedString();
    this.at = end + 1;
    return this.text.slice(start + 1, end);
  }

  escapedString(): string | undefined {
    const start = this.at;
    for (
      this.at = this.backslash;
      !this.take(QUOTE);
      this.at += this.peek() === BACKSLASH ? 2 : 1
    ) {
      if (this.at >= this.text.length) return undefined;
    }
    this.backslash = this.findBackslash();
    const literal = this.text.slice(start, this.at);
    try {
      const value = parseWithEngine(literal) as string;
      return withWrittenValue(value, asText) === literal ? value : undefined;
    } catch (error) {
      if (error instanceof SyntaxError) return undefined;
      throw error;
    }
  }

  scalar(): unknown {
    // A double holds every integer of this many digits, and its text has no exponent.
    const SAFE_DIGITS = 15;
    const start = this.at;
    let integer = 0;
    let code = this.peek();
    for (; code >= ZERO && code <= ZERO + 9; code = this.peek()) {
      integer = 10 * integer + code - ZERO;
      this.at++;
    }
    const digits = this.at - start;
    while (code !== COMMA && code !== CLOSE_BRACE && code !== CLOSE_BRACKET && code !== 0) {
      this.at++;
      code = this.peek();
    }
    if (digits === this.at - start && digits > 0 && digits <= SAFE_DIGITS) {
      return digits === 1 || this.text.charCodeAt(start) !== ZERO ? integer : undefined;
    }
    const literal = this.text.slice(start, this.at);
    if (literal === 'true' || literal === 'false') return literal === 'true';
    if (literal === 'null') return null;
    const number = Number(literal);
    return Number.isFinite(number) && numberToText(number) === literal ? number : undefined;
  }

  array(depth: number): unknown[] | undefined {
    const items: unknown[] = [];
    if (this.take(CLOSE_BRACKET)) return items;
    do {
      const item = this.value(depth);
      if (item === undefined) return undefined;
      items.push(item);
    } while (this.take(COMMA));
    return this.take(CLOSE_BRACKET) ? items : undefined;
  }

  object(depth: number): Members | undefined {
    const members = newMembers();
    if (this.take(CLOSE_BRACE)) return members;
    let previous: string | undefined;
    do {
      const name = this.peek() === QUOTE ? this.string() : undefined;
      if (name === undefined || (previous !== undefined && name <= previous)) return undefined;
      const value = this.take(COLON) ? this.value(depth) : undefined;
      if (value === undefined) return undefined;
      setMember(members, name, value);
      previous = name;
    } while (this.take(COMMA));
    return this.take(CLOSE_BRACE) ? members : undefined;
  }
}

/**
 * The JSON in `text`, with its tags unread, or `undefined` if it is not canonical. The caller has
 * made sure that the text is well formed and has no control character.
 */
export function readExactJson(text: string): unknown {
  const reader = new ExactReader(text);
  const json = reader.value(0);
  return reader.at === text.length ? json : undefined;
}
