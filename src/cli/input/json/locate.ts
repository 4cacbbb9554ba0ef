// Finds the line and column of an error in the JSON record that caused it.
import { JsonSyntaxError } from '../../../canonical/read/json.js';
import type { KeyError, Path } from '../../../errors.js';
import { BadInput, placeAfter, type TextPlace } from '../../failure.js';
import { piecesOf } from './scanner.js';

/** Common mistakes and their fixes, by the text at which the parser stops. */
const SYNTAX_FIXES: readonly [RegExp, string][] = [
  [/^(NaN|-?Infinity)/, 'JSON has no NaN or Infinity: write null or a string.'],
  [/^(\/[/*]|#)/, 'JSON has no comments: take it out.'],
  [/^```/, 'Take the Markdown fence out.'],
  [/^['‘“]/, 'JSON has only straight double quotes.'],
];
const CSV_HEADER = /^(sep=|[^{[\n]+[,;\t|]|[\p{L}_]+$)/u;

/** The index of each member or element of `text` that is at `path`. */
function* indexesAtPath(text: string, path: Path): Generator<number, undefined> {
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

function offsetOfError(error: KeyError, text: string): number {
  if (error instanceof JsonSyntaxError) return error.offset;
  if (!error.path?.length || !/^[{[]/.test(text)) return 0;
  // The text is known to be valid only up to the error, so the search must stop there.
  const indexes = indexesAtPath(text, error.path);
  const first = indexes.next().value ?? 0;
  return error.code === 'DUPLICATE_NAME' ? (indexes.next().value ?? first) : first;
}

function fixForSyntax(before: string, rest: string, start: TextPlace): string | undefined {
  const hasTrailingComma = rest === ',' || (/^[\]}]/.test(rest) && before.trimEnd().endsWith(','));
  if (hasTrailingComma) return 'Take the last comma out.';
  if (/^[{[]$/.test(before + rest) && start.line > 1) {
    return 'If a pretty-printed record starts here, put it on one line, as jq -c does.';
  }
  const fix = SYNTAX_FIXES.find(([pattern]) => pattern.test(rest))?.[1];
  const mayBeCsv = start.line === 1 && CSV_HEADER.test(before + rest);
  return fix ?? (mayBeCsv ? 'If the input is CSV, pass --csv.' : undefined);
}

/** Gives `error` its place in the input, where the record `text` begins at `start`. */
export function locate(error: KeyError, text: string, start: TextPlace): BadInput {
  const before = text.slice(0, offsetOfError(error, text));
  const place = placeAfter(before, start);
  const sentences =
    error instanceof JsonSyntaxError
      ? [error.reason, fixForSyntax(before, text.slice(before.length), start)]
      : [error.message];
  if (place.line > start.line) sentences.push(`The record starts on line ${start.line}.`);
  return new BadInput(sentences.filter(Boolean).join(' '), place);
}
