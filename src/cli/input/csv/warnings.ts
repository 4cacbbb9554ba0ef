// What the command says about lines that do not become records, and about cells that it may misread.
import { BadInput } from '../../failure.js';
import type { Job } from '../../job.js';
import type { RecordSink } from '../format.js';
import { showCells } from './columns.js';
import { countOf } from './quoting.js';
import type { CsvRow } from './rows.js';
import type { SampleRow } from './sample.js';

const MAX_NAMED_ROWS = 5;

/** Rows of one kind, which get one warning together. It names the first few, and counts the rest. */
export class RowList {
  readonly #named: string[] = [];
  count = 0;
  first: CsvRow | undefined;

  add(row: CsvRow): void {
    const { line, lastLine } = row;
    this.first ??= row;
    if (++this.count > MAX_NAMED_ROWS) return;
    this.#named.push(lastLine > line ? `${line} to ${lastLine}` : String(line));
  }

  /** Warns of the first `count` rows, if any. `explain` gets them as "2 rows (lines 3, 5)". */
  report(sink: RecordSink, explain: (rows: string) => string, count = this.count): void {
    if (!this.first || count === 0) return;
    const more = count > MAX_NAMED_ROWS ? ` and ${count - MAX_NAMED_ROWS} more` : '';
    const lines = this.#named.slice(0, count).join(', ') + more;
    const rows = `${count} row${count > 1 ? 's' : ''} (line${lines.includes(' ') ? 's' : ''} ${lines})`;
    sink.warn(new BadInput(explain(rows), { line: this.first.line }));
  }
}

export const fixIfHeader = (line: number) =>
  `If line ${line} is the header, pass --header-line ${line}.`;

export const FIX_FOR_OTHER_HEADER = 'If another line is the header, name it with --header-line.';

export const fixForTwoHeaders = (first: number, second: number) =>
  `${fixIfHeader(first)} ${fixIfHeader(second)} ${FIX_FOR_OTHER_HEADER}`;

/** `missing` has the key's columns that the title's first row lacks. Their names may be mistyped. */
export function explainTitle(first: CsvRow, missing: readonly string[], headerLine: number) {
  const isFirstLacking = missing.length > 0;
  const cause = isFirstLacking ? `Line ${first.line} has no column ${missing.join(' or ')}. ` : '';
  const fix = isFirstLacking
    ? `If line ${first.line} is the header, use its names, which are ${showCells(first.cells)}.`
    : fixIfHeader(first.line);
  return (rows: string) =>
    `${cause}Left out ${rows} as a title above the header on line ${headerLine}. ${fix} To hide this warning, pass --header-line ${headerLine}.`;
}

export const explainBlankLines = (rows: string) =>
  `Left out ${rows} with no text. In a file of one column, a database writes NULL as a blank line. To keep such rows, pass --keep-empty.`;

export const explainEmptyRows = (rows: string) =>
  `Left out ${rows} with only empty cells. A database writes a row of NULLs that way. To keep such rows, pass --keep-empty.`;

/** `--keep-empty` alone would make bad records of empty rows that are not as wide as the header. */
export const explainRaggedRows = (width: number) => (rows: string) => {
  const fix =
    width === 1
      ? 'If their delimiters are text, name another character with --delimiter.'
      : `To keep such rows, give them ${width} cells and pass --keep-empty.`;
  return `Left out ${rows} with only empty cells, and not as many as the header has. ${fix}`;
};

export const explainJoinedRows = (rows: string) =>
  `In ${rows}, the lines inside quotes look like rows, but are read as one cell. If the cell does have line breaks, pass --quoting double to hide this warning. If this file never quotes its cells, pass --quoting none.`;

export const explainEmptyCell = (index: number, type: string) =>
  `Column ${index + 1} is empty and has no quotes, which is how a database writes NULL. It is read as an empty value, since --key allows no NULL there. If it means NULL, use the type ${type}-or-null or "optional": "if-null". To hide this warning, name another text for NULL, as in --null '<null>'.`;

export const explainAbsentColumns = (columns: readonly string[]) =>
  `The header has no column ${columns.join(' or ')}, so every key leaves that optional field out. If the column has another name, give the field that "column" in --key.`;

export const REPEATED_HEADER =
  'This row repeats the header, and is read as a record. If files were joined, pass each with its own --file.';

/**
 * Whether most lines of a row would each be a row, if quotes were plain text. In a file of one column
 * every line would, and so that shows nothing.
 */
export function looksLikeRows({ text }: CsvRow, header: SampleRow): boolean {
  const { delimiter, width, firstCells } = header;
  if (width === 1) return false;
  // In an address or a sentence, a space follows each comma.
  const maySpace = delimiter === '\t' || firstCells[1].startsWith(' ');
  const isRow = (line: string) =>
    countOf(delimiter, line) === width - 1 && (maySpace || !line.includes(`${delimiter} `));
  const LINE = /[^\r\n]+/g;
  let lines = 0;
  let rows = 0;
  for (let match = LINE.exec(text); match; match = LINE.exec(text)) {
    lines++;
    if (isRow(match[0])) rows++;
  }
  return 2 * rows > lines;
}

/** A sign in a key's cell that the user may not mean it exactly as it is written. */
export interface CellWarning {
  isSign(cell: string, isQuoted: boolean): boolean;
  readonly message: string;
}

const MAYBE_ESCAPED: CellWarning = {
  isSign: (cell) => /\\[\\nt]|^\\N$/.test(cell),
  message:
    'A backslash in this row is read as plain text. If psql or the mariadb or mysql client wrote this file, pass --quoting backslash. To hide this warning, pass --quoting double.',
};

const MAYBE_SPACED: CellWarning = {
  isSign: (cell, isQuoted) => !isQuoted && cell.startsWith(' '),
  message:
    'This file has a space after each delimiter, and that space is part of the key. To hide this warning, pass --delimiter.',
};

const SPACE_BEFORE_QUOTE = /^ +"/;
export const FIX_FOR_SPACE_BEFORE_QUOTE =
  'A quote that follows a space is read as plain text. To quote the cell, take out the space before the quote.';

export const MAYBE_QUOTED: CellWarning = {
  isSign: (cell, isQuoted) => !isQuoted && SPACE_BEFORE_QUOTE.test(cell),
  message: `${FIX_FOR_SPACE_BEFORE_QUOTE} To hide this warning, pass --quoting double.`,
};

export function cellWarningFor(
  { cells }: CsvRow,
  delimiter: string,
  job: Job,
): CellWarning | undefined {
  if (delimiter === '\t') return job.quoting ? undefined : MAYBE_ESCAPED;
  const isSpaced = cells.length > 1 && cells.slice(1).every((name) => name.startsWith(' '));
  if (isSpaced && !job.delimiter) return MAYBE_SPACED;
  return job.quoting || cells.length === 1 ? undefined : MAYBE_QUOTED;
}
