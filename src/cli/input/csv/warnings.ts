// What the command says about lines that do not become records, and about cells that it may misread.
import { BadInput } from '../../failure.js';
import type { Job } from '../../job.js';
import type { RecordSink } from '../format.js';
import { countOf } from './quoting.js';
import type { CsvRow } from './rows.js';

const MAX_NAMED_ROWS = 5;

/** Rows of one kind, which get one warning together. It names the first few, and counts the rest. */
export class RowList {
  readonly #named: string[] = [];
  #count = 0;
  #firstLine = 0;

  add({ line, lastLine }: CsvRow): void {
    this.#firstLine ||= line;
    if (++this.#count > MAX_NAMED_ROWS) return;
    this.#named.push(lastLine > line ? `${line} to ${lastLine}` : String(line));
  }

  /** Warns if there are any rows. `explain` gets them as "2 rows (lines 3, 5)", and the first line. */
  report(sink: RecordSink, explain: (rows: string, firstLine: number) => string): void {
    const count = this.#count;
    if (count === 0) return;
    const more = count > MAX_NAMED_ROWS ? ` and ${count - MAX_NAMED_ROWS} more` : '';
    const lines = this.#named.join(', ') + more;
    const rows = `${count} row${count > 1 ? 's' : ''} (line${lines.includes(' ') ? 's' : ''} ${lines})`;
    sink.warn(new BadInput(explain(rows, this.#firstLine), { line: this.#firstLine }));
  }
}

export const explainTitle = (headerLine: number) => (rows: string, firstLine: number) =>
  `Left out ${rows} as a title above the header on line ${headerLine}. If this line is the header, pass --header-line ${firstLine}. To hide this warning, pass --header-line ${headerLine}.`;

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
  `In ${rows}, the lines inside quotes look like rows, but are read as one cell. If those quotes are plain text, pass --quoting none. To hide this warning, pass --quoting double.`;

export const explainEmptyCell = (index: number, type: string) =>
  `Column ${index + 1} is empty and has no quotes, which is how a database writes NULL. It is read as an empty value, since --key allows no NULL there. If it means NULL, use the type ${type}-or-null or "optional": true. To hide this warning, name another text for NULL, as in --null '<null>'.`;

export const explainAbsentColumns = (columns: readonly string[]) =>
  `The header has no column ${columns.join(' or ')}, so every key leaves that optional field out. If the column has another name, give the field that "column" in --key.`;

export const REPEATED_HEADER =
  'This row repeats the header, and is read as a record. If files were joined, pass each with its own --file.';

/** Whether most lines of a row would each be a row of `width` cells, if quotes were plain text. */
export function looksLikeRows({ text }: CsvRow, delimiter: string, width: number): boolean {
  const LINE = /[^\r\n]+/g;
  let lines = 0;
  let rows = 0;
  for (let match = LINE.exec(text); match; match = LINE.exec(text)) {
    lines++;
    if (countOf(delimiter, match[0]) === width - 1) rows++;
  }
  return 2 * rows > lines;
}

/** A sign in a key's cell that the user may not mean it exactly as it is written. */
export interface CellWarning {
  readonly sign: RegExp;
  readonly message: string;
}

const MAYBE_ESCAPED: CellWarning = {
  sign: /\\[\\nt]|^\\N$/,
  message:
    'A backslash in this row is read as plain text. If psql or the mariadb or mysql client wrote this file, pass --quoting backslash. To hide this warning, pass --quoting double.',
};

const MAYBE_SPACED: CellWarning = {
  sign: /^ /,
  message:
    'This file has a space after each delimiter, and that space is part of the key. To hide this warning, pass --delimiter.',
};

export function cellWarningFor(
  { cells }: CsvRow,
  delimiter: string,
  job: Job,
): CellWarning | undefined {
  if (delimiter === '\t') return job.quoting ? undefined : MAYBE_ESCAPED;
  const isSpaced = cells.length > 1 && cells.slice(1).every((name) => name.startsWith(' '));
  return isSpaced && !job.delimiter ? MAYBE_SPACED : undefined;
}
