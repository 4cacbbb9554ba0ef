// Follows only the quotes and brackets of JSON. Whether a text is valid is for the parser to say.
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from '../../../canonical/characters.js';
import { findStringEnd } from '../../../canonical/read/json.js';

const NEWLINE = 0x0a;
export const NOT_YET = -1;

/** Whether JSON allows the character `next` after `previous`, as far as punctuation shows. */
function canFollow(previous: number, next: string): boolean {
  if (previous === OPEN_BRACE) return '"}'.includes(next);
  return ',:['.includes(String.fromCharCode(previous)) || ',:]}'.includes(next);
}

/** Finds where one record ends, in a text that comes in pieces. */
export class RecordScanner {
  #depth = 0;
  #inString = false;
  /** Whether the last piece ended between a backslash and the character that it escapes. */
  #inEscape = false;
  /** The last character outside a string that was not white space. */
  #previous = 0;
  #isAtLineStart = false;

  /** Whether a string or bracket is still open. At the end of a record, that means it is broken. */
  get isOpen(): boolean {
    return this.#inString || this.#depth > 0;
  }

  /**
   * The index of the line break after the record, or {@link NOT_YET}. In an array, a comma or the
   * closing bracket ends the record too. A broken record ends at a line break in a string or,
   * outside an array, at an unindented line that cannot continue it.
   */
  findEnd(text: string, start: number, inArray: boolean): number {
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE) {
        if (this.#inString || this.#depth <= 0) return at;
        this.#isAtLineStart = !inArray;
      } else if (this.#inString) {
        at = findStringEnd(text, this.#inEscape ? at + 1 : at);
        this.#inEscape = at > text.length;
        if (text.charCodeAt(at) === NEWLINE) return at;
        this.#inString = text.charCodeAt(at) !== QUOTE;
      } else if (code <= SPACE) {
        this.#isAtLineStart = false;
      } else {
        if (this.#isAtLineStart && !canFollow(this.#previous, text[at])) return at;
        if (inArray && this.#depth <= 0 && (code === COMMA || code === CLOSE_BRACKET)) return at;
        this.#isAtLineStart = false;
        this.#previous = code;
        if (code === QUOTE) this.#inString = true;
        else if (code === OPEN_BRACE || code === OPEN_BRACKET) this.#depth++;
        else if (code === CLOSE_BRACE || code === CLOSE_BRACKET) this.#depth--;
      }
    }
    return NOT_YET;
  }
}

/** The strings of a JSON text, and its other characters but white space, each with its index. */
export function* piecesOf(text: string): Generator<[piece: string, index: number]> {
  for (let at = 0; at < text.length; at++) {
    const start = at;
    if (text[at] === '"') at = findStringEnd(text, at + 1);
    if (text[start] > ' ') yield [text.slice(start, at + 1), start];
  }
}
