// Finds the line and column of a refusal in the record that caused it.
import type { KeyError, Path } from '../../../errors.js';
import { BadInput, type Place } from '../../failure.js';
import { piecesOf } from './scanner.js';

/** How the parser gives the place of a fault in the syntax. */
const INDEX = / at index (\d+)/;

/** What people take for JSON, by the text that the parser stops at. */
const HABITS: readonly [RegExp, string][] = [
  [/^(NaN|-?Infinity)/, 'JSON has no NaN or Infinity: write null or a string.'],
  [/^(\/[/*]|#)/, 'JSON has no comments: take it out.'],
  [/^```/, 'Take the Markdown fence out.'],
  [/^['‘“]/, 'JSON has only straight double quotes.'],
];

/** The index of each member or element of `text` that is at `path`. */
function* indexesOf(text: string, path: Path): Generator<number, undefined> {
  const steps: (string | number)[] = [];
  let previous = '';
  for (const [piece, index] of piecesOf(text)) {
    const last = steps.length - 1;
    if (piece === '}' || piece === ']') {
      steps.pop();
    } else if (previous === '{' || previous === '[' || previous === ',') {
      const step = steps[last];
      steps[last] = typeof step === 'number' ? step + 1 : JSON.parse(piece);
      if (steps.length === path.length && path.every((own, i) => own === steps[i])) yield index;
    }
    if (piece === '{') steps.push('');
    if (piece === '[') steps.push(-1);
    previous = piece;
  }
}

function indexOf(error: KeyError, text: string): number {
  if (error.code === 'INVALID_JSON') return Number(INDEX.exec(error.message)?.[1] ?? 0);
  // The parser has accepted the text only up to its fault, so the search must stop there.
  if (!error.path?.length || !/^[{[]/.test(text)) return 0;
  const indexes = indexesOf(text, error.path);
  const first = indexes.next().value ?? 0;
  return error.code === 'DUPLICATE_NAME' ? (indexes.next().value ?? first) : first;
}

function syntaxCause(message: string, before: string, rest: string): string {
  const hasTrailingComma = rest === ',' || (/^[\]}]/.test(rest) && before.trimEnd().endsWith(','));
  const habit = HABITS.find(([pattern]) => pattern.test(rest))?.[1];
  const mend = hasTrailingComma ? 'Take the last comma out.' : habit;
  return message.replace(INDEX, '') + (mend ? ` ${mend}` : '');
}

/** `error`, at its place in an input where the record `text` begins at `start`. */
export function locate(error: KeyError, text: string, start: Place): BadInput {
  const before = text.slice(0, indexOf(error, text));
  const lines = before.split('\n');
  const line = start.line + lines.length - 1;
  const column = lines[lines.length - 1].length + (line === start.line ? start.column : 1);
  const cause =
    error.code === 'INVALID_JSON'
      ? syntaxCause(error.message, before, text.slice(before.length))
      : error.message;
  const record = line === start.line ? '' : ` The record starts on line ${start.line}.`;
  return new BadInput(cause + record, { line, column });
}
