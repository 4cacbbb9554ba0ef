// Reads the first rows of a CSV input with each possible delimiter, until they show the header.

import { BadInput } from '../../failure.js';
import type { Job } from '../../job.js';
import { type InputReader, type InputSource, MAX_RECORD_LENGTH, RECORD_LIMIT } from '../format.js';
import { Piece } from '../piece.js';
import { chooseHeader, type HeaderChoice, MAX_TITLE_ROWS } from './choose-header.js';
import type { ScannedRow } from './row.js';
import { BAD_QUOTES, CsvRowReader } from './rows.js';
import { type SampleRow, sampleRow } from './sample.js';

/** The header must be among this many rows that are not empty. */
const MAX_SAMPLE_ROWS = 50;
/** A carriage return at the very end may be the first half of CRLF, so it does not match. */
const LINE_BREAK = /\r?\n|\r(?=[^\n])/;
const SEP_LINE = /^"?sep=([^"])"?[,;\t ]*$/i;
const ONLY_DELIMITERS = /^[\s,;|]*$/;
const NO_DATA = /^[\s,;|"]*$/;

/** The first rows of the input, as one delimiter splits them. */
class Reading {
  readonly rows: SampleRow[] = [];
  /** With the wrong delimiter, quotes look broken. The rows before that point still count. */
  isBroken = false;
  readonly #reader: CsvRowReader;

  constructor(delimiter: string, line: number, job: Job) {
    this.#reader = new CsvRowReader(delimiter, job.quoting ?? 'double', line, (row) => {
      if (this.#isNamed(row, job) || this.#counts(row))
        this.rows.push(sampleRow(row, delimiter, job));
    });
  }

  /** Whether `--header-line` makes this the first row. Without a header, blank lines are passed over. */
  #isNamed({ text }: ScannedRow, { headerLine }: Job): boolean {
    if (headerLine === undefined || this.rows.length > 0) return false;
    return headerLine > 0 || text.trim() !== '';
  }

  #counts(row: ScannedRow): boolean {
    if (row.isEmpty) return false;
    if (!ONLY_DELIMITERS.test(row.text)) return this.rows.length < MAX_SAMPLE_ROWS;
    // A line such as ";;" is text with this delimiter. Many of them must not fill the sample.
    return this.rows.length <= MAX_TITLE_ROWS && row.cells.some((cell) => cell.trim() !== '');
  }

  read(text: string, isLast: boolean): void {
    try {
      if (!this.isBroken) this.#reader.push(new Piece(text));
      if (!this.isBroken && isLast) this.#reader.end();
    } catch (error) {
      if (!(error instanceof BadInput)) throw error;
      this.isBroken = true;
    }
  }
}

/** Holds the input back until it shows its header, and then passes all of it on. */
export class LookAhead implements InputReader {
  readonly #source: InputSource;
  readonly #open: (header: SampleRow, firstLine: number) => InputReader;
  #body: InputReader | undefined;
  #delimiter: string | undefined;
  #readings: Reading[] | undefined;
  /** The text that is held back, and the line on which it begins. */
  #text = '';
  #line = 1;

  /** `open` makes the reader for the text from `firstLine` on, which may start with a title. */
  constructor(source: InputSource, open: (header: SampleRow, firstLine: number) => InputReader) {
    this.#source = source;
    this.#open = open;
    this.#delimiter = source.job.quoting === 'backslash' ? '\t' : source.job.delimiter;
  }

  push(piece: Piece): void {
    if (this.#body) this.#body.push(piece);
    else this.#search(piece.text, false);
  }

  end(): void {
    if (!this.#body) this.#search(/[^\n]/.test(this.#text.slice(-1)) ? '\n' : '', true);
    this.#body?.end();
  }

  #search(text: string, isLast: boolean): void {
    const { job, decoder, sink } = this.#source;
    this.#text += text;
    const fresh = this.#readings ? text : this.#skipPreamble(text, isLast);
    for (const reading of this.#readings ?? []) reading.read(fresh, isLast);
    let choice: HeaderChoice | undefined;
    try {
      choice = this.#choose(isLast);
    } catch (error) {
      // In the wrong encoding, the name of a column may not be recognised.
      const badBytes = decoder.findBadBytes(this.#text, { line: this.#line, column: 1 });
      throw error instanceof BadInput ? (badBytes ?? error) : error;
    }
    if (choice) {
      if (choice.warning) sink.warn(choice.warning);
      this.#body = this.#open(choice.header, this.#line);
      this.#body.push(new Piece(this.#text));
      this.#text = '';
      this.#readings = undefined;
    } else if (isLast && job.headerLine) {
      const problem = `The input ends here, before --header-line ${job.headerLine}.`;
      throw new BadInput(problem, { line: Math.max(this.#line - 1, 1) });
    }
  }

  /**
   * Drops the lines above `--header-line`, or else the blank lines and the `sep=` line at the top.
   * In a file with no header, blank lines stay, as `--keep-empty` may make records of them.
   * Once they are gone, it starts the readings, and returns the text for them.
   */
  #skipPreamble(text: string, isLast: boolean): string {
    const { job, file } = this.#source;
    if (!isLast && !/[\r\n]/.test(text)) return '';
    for (let end = LINE_BREAK.exec(this.#text); end; end = LINE_BREAK.exec(this.#text)) {
      const line = this.#text.slice(0, end.index);
      const named = SEP_LINE.exec(line)?.[1];
      const isBlank = line.trim() === '';
      const isContent = !named && (!isBlank || job.headerLine === 0);
      if (job.headerLine ? this.#line === job.headerLine : isContent) {
        if (job.headerLine && isBlank && !line.includes('\t')) {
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

  #choose(isLast: boolean): HeaderChoice | undefined {
    const { job } = this.#source;
    const isNamed = job.headerLine !== undefined;
    if (isLast && !isNamed && NO_DATA.test(this.#text)) return undefined;
    const readings = this.#readings ?? [];
    const isFull = this.#text.length > MAX_RECORD_LENGTH;
    const hasFirstRows = readings.every(({ rows, isBroken }) => rows.length > 0 || isBroken);
    if (isNamed && !hasFirstRows && !isLast && !isFull) return undefined;
    // All readings stop at one line, so that the result does not depend on the size of chunks.
    const lastLine = Math.min(
      ...readings.map(({ rows }) => rows[MAX_SAMPLE_ROWS - 1]?.lastLine ?? Infinity),
    );
    const samples = readings.map(({ rows }) =>
      rows.filter((row, index) => row.lastLine <= lastLine || (isNamed && index === 0)),
    );
    const isWhole = isLast || isFull || lastLine < Infinity;
    const choice = chooseHeader(samples, isWhole, job);
    if (choice || !isWhole) return choice;
    const place = { line: this.#line };
    if (isFull) throw new BadInput(`The header is longer than ${RECORD_LIMIT}.`, place);
    const hasRows = samples.some((rows) => rows.length > 0);
    if (hasRows || readings.some(({ isBroken }) => isBroken)) throw new BadInput(BAD_QUOTES, place);
    return undefined;
  }
}
