// Reads the first rows of a CSV input with each possible delimiter, until they show the header.
import { BadInput } from '../../failure.js';
import type { Job } from '../../job.js';
import { type InputSource, MAX_RECORD_LENGTH, RECORD_LIMIT, type TextReader } from '../format.js';
import { missingFrom, namesOf, SHOWN_COLUMNS } from './columns.js';
import { chooseHeader, type HeadRow, MAX_TITLE_ROWS } from './header.js';
import { BAD_QUOTES, type CsvRow, CsvRowReader, isEmptyRow, LINE_BREAK } from './rows.js';

/** The header must be among this many rows that are not empty. */
const MAX_HEAD_ROWS = 50;
const SEP_LINE = /^"?sep=([^"])"?[,;\t ]*$/i;
const ONLY_DELIMITERS = /^[\s,;|]*$/;
const NO_DATA = /^[\s,;|"]*$/;

/** The first rows of the input, as one delimiter splits them. */
class Reading {
  readonly rows: HeadRow[] = [];
  /** With the wrong delimiter, quotes look broken. The rows before that point still count. */
  isBroken = false;
  readonly #reader: CsvRowReader;

  constructor(delimiter: string, line: number, job: Job) {
    this.#reader = new CsvRowReader(delimiter, job.quoting ?? 'double', line, (row) => {
      const isKept = job.headerLine ? this.rows.length === 0 : this.#counts(row);
      if (isKept) this.rows.push(summarize(row, delimiter, job));
    });
  }

  #counts(row: CsvRow): boolean {
    if (isEmptyRow(row)) return false;
    if (!ONLY_DELIMITERS.test(row.text)) return this.rows.length < MAX_HEAD_ROWS;
    // Other delimiters are text here, but the empty rows that they make must not fill the head.
    return this.rows.length <= MAX_TITLE_ROWS && row.cells.some((cell) => cell.trim() !== '');
  }

  read(text: string, isLast: boolean): void {
    try {
      if (!this.isBroken) this.#reader.push(text);
      if (!this.isBroken && isLast) this.#reader.end();
    } catch (error) {
      if (!(error instanceof BadInput)) throw error;
      this.isBroken = true;
    }
  }
}

function summarize(row: CsvRow, delimiter: string, job: Job): HeadRow {
  const { cells, line, lastLine, hasBadQuotes } = row;
  const filled = cells.reduce((count, cell) => (cell.trim() === '' ? count : count + 1), 0);
  const missing = missingFrom(namesOf(row, job), job);
  const firstCells = cells.slice(0, SHOWN_COLUMNS + 1);
  return { delimiter, line, lastLine, firstCells, filled, missing, hasBadQuotes };
}

/** Holds the input back until it shows its header, and then passes all of it on. */
export class HeadReader implements TextReader {
  readonly #source: InputSource;
  readonly #open: (header: HeadRow, firstLine: number) => TextReader;
  #body: TextReader | undefined;
  #delimiter: string | undefined;
  #readings: Reading[] | undefined;
  /** The text that is held back, and the line on which it begins. */
  #text = '';
  #line = 1;

  /** `open` makes the reader for the text from `firstLine` on, which may start with a title. */
  constructor(source: InputSource, open: (header: HeadRow, firstLine: number) => TextReader) {
    this.#source = source;
    this.#open = open;
    this.#delimiter = source.job.quoting === 'backslash' ? '\t' : source.job.delimiter;
  }

  push(text: string): void {
    if (this.#body) this.#body.push(text);
    else this.#search(text, false);
  }

  end(): void {
    if (!this.#body) this.#search(/[^\n]/.test(this.#text.slice(-1)) ? '\n' : '', true);
    this.#body?.end();
  }

  #search(text: string, isLast: boolean): void {
    const { job, decoder } = this.#source;
    this.#text += text;
    const fresh = this.#readings ? text : this.#skipPreamble(text, isLast);
    for (const reading of this.#readings ?? []) reading.read(fresh, isLast);
    let header: HeadRow | undefined;
    try {
      header = this.#choose(isLast);
    } catch (error) {
      // In the wrong encoding, the name of a column may not be recognised.
      const badBytes = decoder.findBadBytes(this.#text, { line: this.#line, column: 1 });
      throw error instanceof BadInput ? (badBytes ?? error) : error;
    }
    if (header) {
      this.#body = this.#open(header, this.#line);
      this.#body.push(this.#text);
      this.#text = '';
      this.#readings = undefined;
    } else if (isLast && job.headerLine) {
      const problem = `The input ends here, before --header-line ${job.headerLine}.`;
      throw new BadInput(problem, { line: Math.max(this.#line - 1, 1) });
    }
  }

  /**
   * Drops the lines above `--header-line`, or else the blank lines and the `sep=` line at the top.
   * Once they are gone, it starts the readings, and returns the text for them.
   */
  #skipPreamble(text: string, isLast: boolean): string {
    const { job, file } = this.#source;
    if (!isLast && !/[\r\n]/.test(text)) return '';
    for (let end = LINE_BREAK.exec(this.#text); end; end = LINE_BREAK.exec(this.#text)) {
      const line = this.#text.slice(0, end.index);
      const named = SEP_LINE.exec(line)?.[1];
      const isBlank = line.trim() === '';
      if (job.headerLine ? this.#line === job.headerLine : !named && !isBlank) {
        if (isBlank && !line.includes('\t')) {
          const problem = 'This line is blank, but --header-line names it.';
          throw new BadInput(problem, { line: this.#line });
        }
        const usual = /\.tsv$/i.test(file) ? '\t,;|' : ',;\t|';
        this.#readings = [...(this.#delimiter ?? usual)].map(
          (one) => new Reading(one, this.#line, job),
        );
        return this.#text;
      }
      this.#delimiter ??= named;
      this.#text = this.#text.slice(end.index + end[0].length);
      this.#line++;
    }
    return '';
  }

  #choose(isLast: boolean): HeadRow | undefined {
    const { job } = this.#source;
    if (isLast && !job.headerLine && NO_DATA.test(this.#text)) return undefined;
    const readings = this.#readings ?? [];
    // All readings stop at one line, so that the result does not depend on the size of chunks.
    const lastLine = Math.min(
      ...readings.map(({ rows }) => rows[MAX_HEAD_ROWS - 1]?.lastLine ?? Infinity),
    );
    const heads = readings.map(({ rows }) => rows.filter((row) => row.lastLine <= lastLine));
    const isFull = this.#text.length > MAX_RECORD_LENGTH;
    const hasFirstRows = this.#readings?.every(({ rows, isBroken }) => rows.length > 0 || isBroken);
    const isWhole =
      isLast || isFull || (job.headerLine ? hasFirstRows === true : lastLine < Infinity);
    const header = chooseHeader(heads, isWhole, job);
    if (header || !isWhole) return header;
    const place = { line: this.#line };
    if (isFull) throw new BadInput(`The header is longer than ${RECORD_LIMIT}.`, place);
    const hasRows = heads.some((rows) => rows.length > 0);
    if (hasRows || readings.some(({ isBroken }) => isBroken)) throw new BadInput(BAD_QUOTES, place);
    return undefined;
  }
}
