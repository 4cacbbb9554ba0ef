// Finds the header of a CSV input, and with it the delimiter. Above the header there may be a
// `sep=` line, blank rows and a title.
import { describe } from '../../../errors.js';
import { BadInput } from '../../failure.js';
import type { Quoting } from '../../job.js';
import { MAX_RECORD_LENGTH, RECORD_LIMIT } from '../format.js';
import { foldName, missingColumns } from './columns.js';
import { BAD_QUOTES, type CsvRow, CsvRowReader, isBlankRow } from './rows.js';

export interface CsvHeader extends CsvRow {
  readonly delimiter: string;
}

export interface HeaderClues {
  /** The delimiter, if the user has named it. */
  readonly delimiter: string | undefined;
  /** Whether the file's name says that tabs are the delimiter. */
  readonly prefersTabs: boolean;
  readonly quoting: Quoting;
  /** The columns that the key needs, or `undefined` if it has all of them. */
  readonly columns: readonly string[] | undefined;
}

/** The first rows of the input, as one delimiter splits them. Blank rows are left out. */
interface HeadRows {
  readonly delimiter: string;
  readonly rows: readonly CsvRow[];
}

/** The header must end within this many lines that are not blank. */
const MAX_HEAD_LINES = 50;
/** Without column names to look for, no more rows than this are taken for a title. */
const MAX_TITLE_ROWS = 3;
const AFTER_LINE = /(?<=\n|\r(?=[^\n]))/;
const SEP_LINE = /^"?sep=([^"\r\n])"?[,;\t ]*(?=[\r\n]|$)/i;

const filledCount = ({ cells }: CsvRow) => cells.filter((cell) => cell.trim() !== '').length;

function readHead(head: string, delimiter: string, quoting: Quoting): HeadRows {
  const rows: CsvRow[] = [];
  const reader = new CsvRowReader(delimiter, quoting, (row) => {
    if (!isBlankRow(row)) rows.push(row);
  });
  try {
    reader.push(head);
    reader.end();
  } catch (error) {
    // With the wrong delimiter, quotes look broken. The rows before that point still count.
    if (!(error instanceof BadInput)) throw error;
  }
  return { delimiter, rows };
}

function hasColumns(row: CsvRow, columns: readonly string[]): boolean {
  const names = row.cells.map(foldName);
  return !row.hasBadQuotes && columns.every((column) => names.includes(foldName(column)));
}

/** Whether `row` is a header of several columns, with nothing but a title `above` it. */
function isWideHeader(row: CsvRow, above: CsvRow[], columns: HeaderClues['columns']): boolean {
  if (filledCount(row) < 2 || !hasColumns(row, columns ?? [])) return false;
  if (above.length === 0) return true;
  const followsBlankRow = row.line > above[above.length - 1].line + 1;
  if (columns) {
    // One name alone may also be the value of a cell, in a row as wide as those above it.
    const isWidest = above.every((title) => filledCount(title) < filledCount(row));
    return columns.length > 1 || followsBlankRow || isWidest;
  }
  // A spreadsheet pads a title with delimiters, and a person leaves a blank row under it.
  const isTitle = (title: CsvRow) =>
    filledCount(title) === 1 &&
    title.cells[0] !== '' &&
    (followsBlankRow || title.cells.length > 1);
  return above.length <= MAX_TITLE_ROWS && above.every(isTitle);
}

/**
 * Throws if the rows `above` a header may as well be one column with its own header. Taken for a
 * title, they would be dropped, and only because one cell contains the column's name.
 */
function checkIsTitle(header: CsvRow, above: CsvRow[], columns: readonly string[]): void {
  const earlier = above.slice(0, -1).find((row) => hasColumns(row, columns));
  if (!earlier || header.line > above[above.length - 1].line + 1) return;
  const problem = `The header could be this line or line ${header.line}.`;
  const fix = 'If this line is a title, remove it. If not, check the quotes and --delimiter.';
  throw new BadInput(`${problem} ${fix}`, { line: earlier.line });
}

function hasWideRowNearTop({ rows }: HeadRows): boolean {
  return rows.slice(0, MAX_TITLE_ROWS + 1).some((row) => filledCount(row) > 1);
}

/** The row to show in the error: the first of those with most of the columns, and not a title. */
function likeliestHeader(readings: HeadRows[], columns: readonly string[]): CsvRow | undefined {
  const found = (row: CsvRow) => columns.filter((column) => hasColumns(row, [column])).length;
  const rank = (row: CsvRow) => found(row) + (filledCount(row) > 1 ? 0.5 : 0);
  return readings
    .flatMap(({ rows }) => rows.filter((row) => !row.hasBadQuotes && !hasColumns(row, columns)))
    .sort((a, b) => rank(b) - rank(a) || a.line - b.line)[0];
}

/** Looks for the header line by line, so that the result does not depend on the size of chunks. */
export class HeaderFinder {
  readonly #clues: HeaderClues;
  /** The possible delimiters. A file with one column is taken to have the first. */
  #delimiters: readonly string[];
  #head = '';
  #lineCount = 0;
  #unread = '';

  constructor(clues: HeaderClues) {
    this.#clues = clues;
    const usual = clues.prefersTabs ? ['\t', ',', ';', '|'] : [',', ';', '\t', '|'];
    this.#delimiters = clues.delimiter ? [clues.delimiter] : usual;
  }

  /** The lines that were searched, without any `sep=` instruction. */
  get head(): string {
    return this.#head;
  }

  /** The text that was pushed after those lines. */
  get unread(): string {
    return this.#unread;
  }

  push(text: string): CsvHeader | undefined {
    this.#unread += text;
    if (this.#head.length + this.#unread.length > MAX_RECORD_LENGTH) {
      throw new BadInput(`The header is longer than ${RECORD_LIMIT}.`, { line: 1 });
    }
    if (!/[\r\n]/.test(text)) return undefined;
    for (const line of this.#unread.split(AFTER_LINE)) {
      if (line.length === this.#unread.length && !line.endsWith('\n')) break;
      const header = this.#readLine(line);
      if (header) return header;
    }
    return undefined;
  }

  /** Returns `undefined` if the input has no rows. */
  end(): CsvHeader | undefined {
    return this.push('\n') ?? this.#findNarrowHeader();
  }

  #readLine(line: string): CsvHeader | undefined {
    this.#unread = this.#unread.slice(line.length);
    const instruction = this.#lineCount === 0 ? SEP_LINE.exec(line) : null;
    if (instruction) this.#delimiters = [this.#clues.delimiter ?? instruction[1]];
    // The space keeps the line, so that the lines after it keep their numbers.
    this.#head += instruction ? ` ${line.slice(instruction[0].length)}` : line;
    if (instruction || /^[\s,;|]*$/.test(line)) return undefined;
    const isLastChance = ++this.#lineCount === MAX_HEAD_LINES;
    return this.#findWideHeader() ?? (isLastChance ? this.#findNarrowHeader() : undefined);
  }

  #readings(): HeadRows[] {
    return this.#delimiters.map((one) => readHead(this.#head, one, this.#clues.quoting));
  }

  #findWideHeader(): CsvHeader | undefined {
    const { columns, prefersTabs } = this.#clues;
    const headers = this.#readings().flatMap(({ delimiter, rows }) => {
      const row = rows.at(-1);
      const above = rows.slice(0, -1);
      if (!row || !isWideHeader(row, above, columns)) return [];
      if (columns) checkIsTitle(row, above, columns);
      return [{ ...row, delimiter }];
    });
    if (headers.length < 2 || (prefersTabs && headers[0].delimiter === '\t')) return headers[0];
    const choices = headers.map(({ delimiter }) => describe(delimiter)).join(' or ');
    const message = `The delimiter of this header could be ${choices}. Name it with --delimiter.`;
    throw new BadInput(message, { line: headers[0].line });
  }

  /** Finds a header with one column. If there is none, throws an error that says why. */
  #findNarrowHeader(): CsvHeader | undefined {
    const { columns } = this.#clues;
    const readings = this.#readings();
    if (/^[\s,;|"]*$/.test(this.#head)) return undefined;
    for (const { delimiter, rows } of readings) {
      const index = rows.findIndex((row) => hasColumns(row, columns ?? []));
      if (index < 0 || (index > 0 && !columns)) continue;
      if (rows.slice(0, index + 1).some((row) => filledCount(row) > 1)) continue;
      if (!columns && readings.some(hasWideRowNearTop)) {
        const problem = 'This line could be a title, or the header of a single column.';
        const fix = 'Name the columns with --fields.';
        throw new BadInput(`${problem} ${fix}`, { line: rows[0].line });
      }
      return { ...rows[index], delimiter };
    }
    const row = columns && likeliestHeader(readings, columns);
    if (!row) throw new BadInput(BAD_QUOTES, { line: 1 });
    throw missingColumns(
      row,
      columns.filter((column) => !hasColumns(row, [column])),
    );
  }
}
