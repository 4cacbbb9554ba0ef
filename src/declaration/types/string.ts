import { DECLINED } from '../../canonical/write/known-field.js';
import { writeString } from '../../canonical/write/output.js';
import { textOfDecimal } from './decimal.js';
import { type DeclaredType, fixForObject } from './declared-type.js';

/** A regular expression would take quadratic time on a long run of spaces inside the text. */
function withoutSpaces(text: string): string {
  let [start, end] = [0, text.length];
  while (text[start] === ' ') start++;
  while (end > start && text[end - 1] === ' ') end--;
  return text.slice(start, end);
}

/** Engines and versions of Unicode disagree on the lower case of other letters, so those stay. */
const withLowerAscii = (text: string) =>
  text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

export const stringType: DeclaredType<string> = {
  expected: 'a string',
  readText(text, { trim, ignoreCase }) {
    const kept = trim ? withoutSpaces(text) : text;
    return ignoreCase ? withLowerAscii(kept) : kept;
  },
  writeCommon: (out, at, given) =>
    typeof given === 'string' ? writeString(out, at, given) : DECLINED,
  empty: '',
  fromJson: 'spelling',
  refusesTextOf: (given) => textOfDecimal(given) !== undefined,
  fixFor: (given) =>
    typeof given === 'number' || typeof given === 'bigint'
      ? 'A number has lost any leading zeros. Read the value as text, or use the type int, bigint or decimal.'
      : (fixForObject(given) ?? 'Use the type boolean, or pass the value as text.'),
};
