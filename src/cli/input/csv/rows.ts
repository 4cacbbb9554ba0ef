// Finds the rows and cells in the UTF-8 of an input that comes in pieces. A CSV library does not serve
// here: the command needs each row's own text and lines, mixed line endings, backslashes before
// delimiters, and the row after one with bad quotes. The tests compare this reader with Papa Parse.
import { BACKSLASH, QUOTE, SPACE } from '../../../canonical/characters.js';
import { BadInput } from '../../failure.js';
import type { Quoting } from '../../job.js';
import { type InputReader, MAX_RECORD_LENGTH, RECORD_LIMIT } from '../format.js';
import { type Piece, textOfBytes } from '../piece.js';
import { Lines } from './lines.js';
import { countOf } from './quoting.js';
import { QUOTED, ScannedRow, SPECIAL } from './row.js';

export const BAD_QUOTES =
  'A quoted cell in this row is not closed, or has text after its closing quote. Write a quote inside a cell as "", or check --delimiter. If this file never quotes its cells, pass --quoting none or --quoting backslash.';
const OPEN_ESCAPE =
  'The input ends after a backslash in this row. If backslashes are plain text in this file, pass --quoting none.';

const NEWLINE = 0x0a;
const RETURN = 0x0d;
/** An unfinished row of this size is read again only when it has doubled, so the time stays linear. */
const LONG_ROW = 2 ** 16;
const NOT_YET = -1;

/**
 * The index of the first quote, backslash or control character from `start` on, or of the byte that
 * `others` has four times. It tests a word at a time: subtracting makes such a byte borrow its top bit.
 */
function findStop(view: DataView, start: number, others: number): number {
  for (let at = start; ; at += 4) {
    const word = view.getInt32(at, true);
    const quotes = (word ^ 0x22222222) - 0x01010101;
    const backslashes = (word ^ 0x5c5c5c5c) - 0x01010101;
    const special = ((word - 0x20202020) | quotes | backslashes) & ~word;
    const found = (special | (((word ^ others) - 0x01010101) & ~(word ^ others))) & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found & ((~found + 1) | 0))) >> 3);
  }
}

export class CsvRowReader implements InputReader {
  readonly #delimiter: Buffer;
  readonly #quoting: Quoting;
  readonly #take: (row: ScannedRow) => void;
  /** The first byte of the delimiter, in each byte of a word. */
  readonly #delimiters: number;
  /**
   * Databases that escape with backslashes leave a carriage return in a cell as it is. So in their
   * files, every line ends as the first does.
   */
  #firstLineEnd: 'LF' | 'CRLF' | 'CR' | undefined;
  /** The bytes that wait to be read, and their count. */
  #pieces: Buffer[] = [];
  #size = 0;
  #nextAttempt = 0;
  #lines = new Lines([]);
  readonly #row = new ScannedRow(this.#lines);
  /** The line that the scan has reached, and the marks of the cell that it is in. */
  #line: number;
  #marks = 0;

  /** The first piece will begin on `line`. */
  constructor(delimiter: string, quoting: Quoting, line: number, take: (row: ScannedRow) => void) {
    this.#delimiter = Buffer.from(delimiter);
    this.#quoting = quoting;
    this.#line = line;
    this.#take = take;
    this.#delimiters = Math.imul(this.#delimiter[0], 0x01010101);
  }

  push({ bytes }: Piece): void {
    if (bytes.length === 0) return;
    this.#pieces.push(bytes);
    this.#size += bytes.length;
    if (this.#size >= this.#nextAttempt) this.#readRows();
  }

  end(): void {
    if (this.#size === 0) return;
    if (this.#pieces.at(-1)?.at(-1) !== NEWLINE) this.#pieces.push(Buffer.of(NEWLINE));
    this.#readRows();
    const problem = this.#quoting === 'backslash' ? OPEN_ESCAPE : BAD_QUOTES;
    if (this.#size > 0) throw new BadInput(problem, { line: this.#line });
  }

  #readRows(): void {
    const lines = new Lines(this.#pieces);
    const row = this.#row;
    this.#lines = lines;
    row.source = lines;
    if (this.#quoting === 'backslash') this.#firstLineEnd ??= this.#findFirstLineEnd();
    let start = 0;
    for (let next = this.#readRow(0); next !== NOT_YET; next = this.#readRow(start)) {
      this.#take(row);
      this.#line++;
      start = next;
    }
    this.#line = row.line;
    const rest = lines.bytes.subarray(start, lines.length);
    this.#pieces = [rest];
    this.#size = rest.length;
    // The limit counts characters, and no character has fewer bytes than one.
    const room =
      MAX_RECORD_LENGTH - (rest.length > MAX_RECORD_LENGTH ? textOfBytes(rest) : rest).length;
    if (room < 0) {
      const problem = `The row that starts here is longer than ${RECORD_LIMIT}.`;
      throw new BadInput(`${problem} Look for a quote that is not closed.`, { line: this.#line });
    }
    this.#nextAttempt = rest.length < LONG_ROW ? 0 : rest.length + Math.min(rest.length, room + 1);
  }

  #findFirstLineEnd(): 'LF' | 'CRLF' | 'CR' | undefined {
    const { bytes, length } = this.#lines;
    const at = bytes.findIndex((byte) => byte === NEWLINE || byte === RETURN);
    if (bytes[at] === NEWLINE) return 'LF';
    if (at < 0 || at + 1 === length) return undefined;
    return bytes[at + 1] === NEWLINE ? 'CRLF' : 'CR';
  }

  /** The size of the line break at `at`, or 0. A carriage return at the very end may be half of CRLF. */
  #breakAt(at: number): number {
    const { bytes, length } = this.#lines;
    if (bytes[at] !== RETURN) return bytes[at] === NEWLINE ? 1 : 0;
    if (this.#firstLineEnd === 'LF') return 0;
    if (bytes[at + 1] === NEWLINE) return 2;
    return this.#firstLineEnd === 'CRLF' || at + 1 === length ? 0 : 1;
  }

  #isDelimiterAt(at: number): boolean {
    const delimiter = this.#delimiter;
    for (let i = 0; i < delimiter.length; i++)
      if (this.#lines.bytes[at + i] !== delimiter[i]) return false;
    return true;
  }

  /** The index of the first delimiter or line break from `start` on that no backslash escapes. */
  #findCellEnd(start: number): number {
    const { bytes, view, length } = this.#lines;
    for (let at = start; ; at++) {
      at = findStop(view, at, this.#delimiters);
      if (at >= length) return NOT_YET;
      if (this.#isDelimiterAt(at) || this.#breakAt(at) > 0) return at;
      this.#marks |= SPECIAL;
      if (bytes[at] !== BACKSLASH || this.#quoting !== 'backslash') continue;
      if (this.#breakAt(at + 1) === 1) this.#line++;
      // A backslash does not escape CRLF.
      if (this.#breakAt(at + 1) < 2) at++;
    }
  }

  /** The index of the first quote from `start` on that is not doubled. */
  #findClosingQuote(start: number): number {
    const { bytes, view, length } = this.#lines;
    for (let at = start; ; at++) {
      at = findStop(view, at, 0);
      if (at >= length) return NOT_YET;
      const byte = bytes[at];
      if (byte === QUOTE && bytes[++at] !== QUOTE) return at - 1;
      this.#marks |= SPECIAL;
      // Of CRLF, this counts the second byte.
      if (byte < SPACE && this.#breakAt(at) === 1) this.#line++;
    }
  }

  /** Adds the cell whose opening quote is at `start`, and returns the index of what ends it. */
  #readQuotedCell(start: number): number {
    const row = this.#row;
    const line = this.#line;
    const close = this.#findClosingQuote(start + 1);
    if (close === NOT_YET) return close;
    row.addCell(start + 1, close, this.#marks | QUOTED);
    const end = this.#findCellEnd(close + 1);
    if (end <= close + 1 || this.#lines.textOf(close + 1, end).trim() === '') return end;
    row.hasBadQuotes = true;
    let lineEnd = end;
    while (lineEnd < this.#lines.length && this.#breakAt(lineEnd) === 0) lineEnd++;
    if (lineEnd === this.#lines.length) return NOT_YET;
    // A stray quote may have joined rows, so nothing shows where the next one starts.
    if (this.#line > line || this.#opensCell(this.#lines.textOf(close, lineEnd))) {
      throw new BadInput(BAD_QUOTES, { line: row.line });
    }
    return end;
  }

  /** Whether the rest of a line opens a quoted cell that it does not close. */
  #opensCell(rest: string): boolean {
    const opening = rest.indexOf(`${this.#delimiter}"`);
    return opening !== NOT_YET && countOf('"', rest.slice(opening)) % 2 === 1;
  }

  /** Adds the cell at `start`, and returns the index of what ends it. */
  #readCell(start: number, isQuoted: boolean): number {
    this.#marks = 0;
    if (isQuoted) return this.#readQuotedCell(start);
    const end = this.#findCellEnd(start);
    this.#row.addCell(start, end, this.#marks);
    return end;
  }

  /** Fills `#row` with the row at `start`, and returns the index of the next row. */
  #readRow(start: number): number {
    const { bytes, view } = this.#lines;
    const row = this.#row;
    const hasQuotes = this.#quoting === 'double';
    const delimiterSize = this.#delimiter.length;
    const delimiter = delimiterSize === 1 ? this.#delimiter[0] : NEWLINE;
    row.start = start;
    row.line = this.#line;
    row.width = 0;
    row.hasBadQuotes = false;
    for (let at = start; ; ) {
      const isQuoted: boolean = hasQuotes && bytes[at] === QUOTE && !row.hasBadQuotes;
      // Most cells end at the first stop of the scan. `#readCell` reads any other cell again.
      const stop = isQuoted ? findStop(view, at + 1, 0) : findStop(view, at, this.#delimiters);
      let end = isQuoted && bytes[stop] === QUOTE ? stop + 1 : stop;
      const next = bytes[end];
      const isEnd =
        next === delimiter || next === NEWLINE || (next === RETURN && this.#breakAt(end) > 0);
      if (isEnd && !isQuoted) row.addCell(at, end, 0);
      else if (isEnd && end > stop) row.addCell(at + 1, stop, QUOTED);
      else end = this.#readCell(at, isQuoted);
      if (end === NOT_YET) return end;
      if (bytes[end] === NEWLINE || bytes[end] === RETURN) {
        row.end = end;
        row.lastLine = this.#line;
        return end + this.#breakAt(end);
      }
      at = end + delimiterSize;
    }
  }
}
