// The value of a JSON text can take fifty times the memory of the text. So a text that is too
// large for a key is refused before it is read.
import { BACKSLASH, QUOTE, SPACE } from '../characters.js';
import { MAX_BYTES, pastLimit } from '../limits.js';

const NUMBER_CHARACTERS = '0123456789.+-eE';
const UNICODE_ESCAPE = '\\u0000';

/** Throws if the canonical text is sure to be too large. `limit` is in bytes. */
export function checkJsonSize(json: string, limit = MAX_BYTES): void {
  if (json.length <= limit) return;
  // White space may go, and a number or an escape may become one byte.
  let bytes = 0;
  let inString = false;
  let inNumber = false;
  for (let at = 0; at < json.length; at++) {
    const code = json.charCodeAt(at);
    const followsNumber = inNumber;
    if (code === QUOTE) inString = !inString;
    else if (code === BACKSLASH) at += json[at + 1] === 'u' ? UNICODE_ESCAPE.length - 1 : 1;
    inNumber = !inString && NUMBER_CHARACTERS.includes(json[at]);
    if (inString || (code > SPACE && !(inNumber && followsNumber))) bytes++;
    if (bytes > limit) throw pastLimit('TOO_LARGE');
  }
}
