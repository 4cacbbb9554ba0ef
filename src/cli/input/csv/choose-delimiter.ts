// Chooses between delimiters that split the same header, by how evenly they split the rows below it.
import { describe } from '../../../errors.js';
import { BadInput } from '../../failure.js';
import { best, type Sample, type SampleRow } from './sample.js';

/** The share of the rows below `row` that have as many cells as it has. */
function evenness(row: SampleRow, samples: readonly Sample[]): number {
  const below = samples
    .flat()
    .filter(({ delimiter, line }) => delimiter === row.delimiter && line > row.line);
  const even = below.filter(({ width, hasBadQuotes }) => width === row.width && !hasBadQuotes);
  return even.length / Math.max(below.length, 1);
}

/** Whether `row` has several cells, and most of the rows below it have as many. */
export function splitsEvenly(row: SampleRow, samples: readonly Sample[]): boolean {
  return row.width > 1 && evenness(row, samples) > 1 / 2;
}

/** Tabs come first among the samples only if the file's name ends in `.tsv`. */
function isNamedByFile(row: SampleRow, samples: readonly Sample[]): boolean {
  return row.delimiter === '\t' && samples[0].includes(row);
}

/** The option that names a delimiter. Double quotes work in every shell. */
export function delimiterOption(delimiter: string): string {
  return `--delimiter ${delimiter === '\t' ? 'tab' : `"${delimiter}"`}`;
}

/** `headers` has one line, as each delimiter splits it. Throws if the user has to choose. */
export function chooseDelimiter(headers: Sample, samples: readonly Sample[]): SampleRow {
  const [first] = headers;
  if (headers.length === 1 || isNamedByFile(first, samples)) return first;
  const evenest = best(headers, (row) => evenness(row, samples));
  if (evenest.length === 1 && splitsEvenly(evenest[0], samples)) return evenest[0];
  const choices = headers.map(({ delimiter }) => describe(delimiter)).join(' or ');
  const message = `The delimiter of this header could be ${choices}. Name it with --delimiter.`;
  throw new BadInput(message, { line: first.line });
}

/**
 * The rows that another delimiter would make the header. A header of one column may be a title, so
 * the rows below it count too, unless the user has named its line.
 */
export function rivalsOf(header: SampleRow, samples: readonly Sample[], isNamed: boolean): Sample {
  if (header.width > 1 && isNamedByFile(header, samples)) return [];
  const lastLine = header.width > 1 || isNamed ? header.lastLine : Number.POSITIVE_INFINITY;
  return samples
    .flat()
    .filter((row) => row.line >= header.line && row.lastLine <= lastLine)
    .filter((row) => row.delimiter !== header.delimiter && row.width > 1 && !row.missing.length);
}

/** The warning for a header that was chosen although one of its rivals splits the rows evenly. */
export function passedOver(
  header: SampleRow,
  rivals: Sample,
  samples: readonly Sample[],
): BadInput | undefined {
  const even = rivals.filter((row) => splitsEvenly(row, samples));
  const earliest = best(even, ({ line }) => -line);
  const [rival] = best(earliest, (row) => evenness(row, samples));
  if (!rival) return undefined;
  const reading =
    header.width > 1 ? `with the delimiter ${describe(header.delimiter)}` : 'as one column';
  const problem = `This file is read ${reading}, but ${describe(rival.delimiter)} splits its rows evenly from line ${rival.line} on.`;
  const fix = `If that is the delimiter, pass ${delimiterOption(rival.delimiter)}. To hide this warning, pass ${delimiterOption(header.delimiter)}.`;
  return new BadInput(`${problem} ${fix}`, { line: header.line });
}
