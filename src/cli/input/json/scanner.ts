// Follows only the quotes and brackets of JSON. Whether a text is valid is for the parser to say.
import { CHARACTERS } from '../../../canonical/characters.js';

const { BACKSLASH, CLOSE_BRACE, CLOSE_BRACKET, COMMA, OPEN_BRACE, OPEN_BRACKET, QUOTE } =
  CHARACTERS;
const NEWLINE = 0x0a;
export const NOT_YET = -1;

/** Finds where a record ends, in a text that comes in pieces. */
export class Scanner {
  #depth = 0;
  #inString = false;
  #escaped = false;

  /**
   * The index of the line break after the record, or {@link NOT_YET}. In an array, a comma or the
   * closing bracket ends it too. So does a line break in a string, where one can never be valid.
   */
  findEnd(text: string, start: number, inArray: boolean): number {
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE) {
        if (this.#inString || this.#depth <= 0) return at;
      } else if (this.#inString) {
        this.#inString = this.#escaped || code !== QUOTE;
        this.#escaped = !this.#escaped && code === BACKSLASH;
      } else if (code === QUOTE) {
        this.#inString = true;
      } else if (code === OPEN_BRACE || code === OPEN_BRACKET) {
        this.#depth++;
      } else if (inArray && this.#depth <= 0 && (code === COMMA || code === CLOSE_BRACKET)) {
        return at;
      } else if (code === CLOSE_BRACE || code === CLOSE_BRACKET) {
        this.#depth--;
      }
    }
    return NOT_YET;
  }
}

/** The strings of a JSON text, and its other characters but white space, each with its index. */
export function* piecesOf(text: string): Generator<[piece: string, index: number]> {
  for (let at = 0; at < text.length; at++) {
    const start = at;
    if (text[at] === '"') {
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === '\\') at++;
    }
    if (text[start] > ' ') yield [text.slice(start, at + 1), start];
  }
}
