// Refuses a row whose cells do not match the header, and says how to fix it.
import { KeyError } from '../../../errors.js';
import type { Job } from '../../job.js';
import { delimiterOption } from './choose-delimiter.js';
import { numberedName } from './columns.js';
import { BAD_QUOTES, type CsvRow } from './rows.js';
import {
  FIX_FOR_OTHER_HEADER,
  FIX_FOR_SPACE_BEFORE_QUOTE,
  fixForTwoHeaders,
  fixIfHeader,
  MAYBE_QUOTED,
} from './warnings.js';

function fixForWidth(
  { cells, quoted, text }: CsvRow,
  width: number,
  { quoting = 'double' }: Job,
): string {
  const looksQuoted = (cell: string, index: number) =>
    index > 0 && MAYBE_QUOTED.isSign(cell, quoted?.has(index) === true);
  if (quoting === 'double' && cells.some(looksQuoted)) {
    return FIX_FOR_SPACE_BEFORE_QUOTE;
  }
  if (cells.length < width) {
    return 'Add the missing cells, put quotes around a cell that contains a line break, or check --delimiter.';
  }
  const unused = [...'\t|;'].find((delimiter) => !text.includes(delimiter));
  return width === 1 && unused && quoting !== 'backslash'
    ? `If the file has one column, pass ${delimiterOption(unused)}, or any other character that it lacks.`
    : 'Put quotes around a cell that contains the delimiter, or check --delimiter.';
}

function explainWidth(row: CsvRow, header: CsvRow, job: Job): string {
  const { length } = row.cells;
  const width = header.cells.length;
  const model = job.headerLine === 0 ? 'the first row,' : 'the header';
  const place = `on line ${header.line}${job.headerLine === 0 ? ',' : ''}`;
  const problem = `The row has ${length} cell${length > 1 ? 's' : ''}, but ${model} ${place} has ${width}.`;
  const title =
    job.headerLine === undefined
      ? ` If line ${header.line} is a title, name the header with --header-line.`
      : '';
  return `${problem} ${fixForWidth(row, width, job)}${title}`;
}

/** `firstLine` is that of the first row that has a value in a column with no name. */
function explainUnnamed(index: number, firstLine: number, { cells, line }: CsvRow): string {
  const problem = `Column ${index + 1} has a value, but no name on line ${line}.`;
  // A spreadsheet pads each line of a title to the width of the table below it.
  const mayBeTitle = cells.filter((name) => name.trim() !== '').length === 1;
  const fix = mayBeTitle
    ? fixForTwoHeaders(firstLine, line)
    : `${fixIfHeader(line)} ${FIX_FOR_OTHER_HEADER}`;
  const effect = `With --header-line, a column that has no name is in the key as ${numberedName(index)}. To leave it out, choose the columns with --fields.`;
  return `${problem} ${fix} ${effect}`;
}

/** `unnamed` has the indexes of the key's columns that have no name in the header. */
export function checkAgainstHeader(header: CsvRow, unnamed: ReadonlySet<number>, job: Job) {
  const mustBeEmpty = job.headerLine === undefined ? [...unnamed] : [];
  let firstUnnamedLine: number | undefined;
  return (row: CsvRow): void => {
    if (row.hasBadQuotes) throw new KeyError('INVALID_ARGUMENT', BAD_QUOTES);
    if (row.cells.length !== header.cells.length) {
      throw new KeyError('INVALID_ARGUMENT', explainWidth(row, header, job));
    }
    for (const index of mustBeEmpty) {
      if (row.cells[index] === '') continue;
      firstUnnamedLine ??= row.line;
      throw new KeyError('INVALID_ARGUMENT', explainUnnamed(index, firstUnnamedLine, header));
    }
  };
}
