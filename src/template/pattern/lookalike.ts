// Placeholders in the syntax of other libraries. Here they are plain text, so their values would be
// left out of the key.
import { KeyError } from '../../errors.js';
import { fieldOfRow } from '../../rows/field-of-row.js';

// `{id}`, `${id}`, `$id`, `<id>`, `<int:id>`, `[id]` or `:id`. After a word, `:` is a separator.
const LOOKALIKE = /(?:[{<[$][ .]*|\B:)(\w+)|(\w+)[>}]/g;

// `${id}`, `{{id}}`, `<id>` or `<int:id>`. The others may be meant as text: `{id}` is a hash tag.
const UNMISTAKABLE = /[${]\{ *(?:\w+\.)*(\w+) *\}|<(?:\w+:)?(\w+)>/g;

const namesIn = (text: string, syntax: RegExp): string[] =>
  Array.from(text.matchAll(syntax), (match) => match[1] ?? match[2]);

/**
 * The names that a template has in such a syntax, except for those of its real placeholders. Every
 * syntax counts in `plainText`, and only the unmistakable ones in `text`.
 */
export const lookalikesIn = (placeholders: readonly string[], plainText: string, text = '') =>
  [...namesIn(plainText, LOOKALIKE), ...namesIn(text, UNMISTAKABLE)].filter(
    (name) => !placeholders.includes(name),
  );

/** Throws if `parameters` has a value for one of these names. */
export function checkNoLookalike(names: readonly string[], parameters: object): void {
  for (const name of names) {
    if (fieldOfRow(parameters, name) === undefined) continue;
    const problem = `The template has ${name} as plain text, so its value would not be in the key.`;
    const fix = `Write %${name}% there. If it is meant as text, do not pass ${name}.`;
    throw new KeyError('UNEXPECTED_FIELD', `${problem} ${fix}`, { path: [name] });
  }
}
