// Cuts a text that comes in pieces into rows of cells. A CSV library does not serve here: the command
// needs each row's own text and lines, mixed line endings, backslashes before delimiters, and the row
// after one with bad quotes. The tests compare this reader with Papa Parse.
import { BadInput } from '../../failure.js';
import type { Quoting } from '../../job.js';
import { MAX_RECORD_LENGTH, RECORD_LIMIT, type TextReader } from '../format.js';
import { countOf, unquoteCell } from './quoting.js';

export interface CsvRow {
  /** Without their quotes, but with their backslashes. */
  readonly cells: string[];
  /** The indexes of the cells that are written in quotes, if there are any. */
  readonly quoted: ReadonlySet<number> | undefined;
  /** The row as it was written, without the line break at its end. */
  readonly text: string;
  /** The lines on which the row starts and ends. */
  readonly line: number;
  readonly lastLine: number;
  /** Whether text follows a closing quote. The cells of such a row cannot be trusted. */
  readonly hasBadQuotes: boolean;
}

export const BAD_QUOTES =
  'A quoted cell in this row is not closed, or has text after its closing quote. Write a quote inside a cell as "", or check --delimiter. If this file never quotes its cells, pass --quoting none or --quoting backslash.';
const OPEN_ESCAPE =
  'The input ends after a backslash in this row. If backslashes are plain text in this file, pass --quoting none.';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const RETURN = 0x0d;
/** A carriage return at the very end may be the first half of CRLF, so it does not match. */
export const LINE_BREAK = /\r?\n|\r(?=[^\n])/;
const LONE_RETURN = /\r(?=[^\n])/g;
/** An unfinished row of this length is read again only when it has doubled, so the time stays linear. */
const LONG_ROW = 2 ** 16;
const NOT_YET = -1;

/** Whether a row is a line of white space, or has only empty cells. */
export function isEmptyRow({ cells, text, hasBadQuotes }: CsvRow): boolean {
  if (hasBadQuotes) return false;
  return cells.length === 1 ? cells[0] === '' || text.trim() === '' : cells.every((cell) => !cell);
}

/** Whether an odd number of backslashes comes before `index`. */
function isEscaped(text: string, index: number): boolean {
  let start = index;
  while (text.charCodeAt(start - 1) === BACKSLASH) start--;
  return (index - start) % 2 === 1;
}

/** The index of the first quote from `start` on that is not doubled. */
function findClosingQuote(text: string, start: number): number {
  let at = text.indexOf('"', start);
  while (at !== NOT_YET && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2);
  return at;
}

export class CsvRowReader implements TextReader {
  readonly #delimiter: string;
  readonly #quoting: Quoting;
  readonly #take: (row: CsvRow) => void;
  /**
   * Databases that escape with backslashes leave a carriage return in a cell as it is. So in their
   * files, every line ends as the first does.
   */
  #onlyLineEnd: string | undefined;
  /** `#text` is not yet read. `#lines` has its whole lines at the same indexes, each ending in "\n". */
  #text = '';
  #lines = '';
  /** The indexes of the next delimiter and line break, which are kept so that no search is repeated. */
  #nextDelimiter = NOT_YET;
  #nextBreak = NOT_YET;
  /** The number of the line that ends at `#nextBreak`. */
  #line: number;
  #nextAttempt = 0;

  /** The first piece will begin on `line`. */
  constructor(delimiter: string, quoting: Quoting, line: number, take: (row: CsvRow) => void) {
    this.#delimiter = delimiter;
    this.#quoting = quoting;
    this.#line = line;
    this.#take = take;
  }

  push(text: string): void {
    this.#text += text;
    if (this.#text.length >= this.#nextAttempt) this.#readWholeLines();
  }

  end(): void {
    if (this.#text === '') return;
    if (!this.#text.endsWith('\n')) this.#text += '\n';
    this.#readWholeLines();
    const problem = this.#quoting === 'backslash' ? OPEN_ESCAPE : BAD_QUOTES;
    if (this.#text !== '') throw new BadInput(problem, { line: this.#line });
  }

  #readWholeLines(): void {
    if (this.#quoting === 'backslash') this.#onlyLineEnd ??= LINE_BREAK.exec(this.#text)?.[0];
    const keepsReturns = this.#onlyLineEnd?.endsWith('\n');
    const unified = keepsReturns ? this.#text : this.#text.replace(LONE_RETURN, '\n');
    this.#lines = unified.slice(0, unified.lastIndexOf('\n') + 1);
    this.#nextDelimiter = NOT_YET;
    let start = 0;
    while (start < this.#lines.length) {
      const line = this.#line;
      if (!this.#readRow(start)) {
        this.#line = line;
        break;
      }
      this.#line++;
      start = this.#nextBreak + 1;
    }
    this.#text = this.#text.slice(start);
    const { length } = this.#text;
    if (length > MAX_RECORD_LENGTH) {
      const problem = `The row that starts here is longer than ${RECORD_LIMIT}.`;
      throw new BadInput(`${problem} Look for a quote that is not closed.`, { line: this.#line });
    }
    this.#nextAttempt = length < LONG_ROW ? 0 : Math.min(2 * length, MAX_RECORD_LENGTH + 1);
  }

  /** The index of the first delimiter or line break from `start` on, which must be in a line. */
  #findCellEnd(start: number): number {
    const lines = this.#lines;
    for (; this.#nextBreak < start; this.#line++) {
      this.#nextBreak = lines.indexOf('\n', this.#nextBreak + 1);
    }
    if (this.#nextDelimiter < start) {
      const found = lines.indexOf(this.#delimiter, start);
      this.#nextDelimiter = found === NOT_YET ? lines.length : found;
    }
    return Math.min(this.#nextDelimiter, this.#nextBreak);
  }

  /** The text up to `end`, without the first half of a CRLF there. */
  #slice(start: number, end: number): string {
    const isCrlf =
      end === this.#nextBreak &&
      this.#lines.charCodeAt(end - 1) === RETURN &&
      this.#onlyLineEnd !== '\n';
    return this.#text.slice(start, isCrlf ? end - 1 : end);
  }

  /** Passes on the row at `start`, and returns true, unless more text is needed to finish it. */
  #readRow(start: number): boolean {
    const lines = this.#lines;
    const line = this.#line;
    const hasQuotes = this.#quoting === 'double';
    const hasEscapes = this.#quoting === 'backslash';
    const cells: string[] = [];
    let quoted: Set<number> | undefined;
    let hasBadQuotes = false;
    this.#nextBreak = lines.indexOf('\n', start);
    for (let at = start, end = NOT_YET; end !== this.#nextBreak; at = end + 1) {
      if (hasQuotes && !hasBadQuotes && lines.charCodeAt(at) === QUOTE) {
        const close = findClosingQuote(lines, at + 1);
        if (close === NOT_YET) return false;
        const spansLines = close > this.#nextBreak;
        end = this.#findCellEnd(close + 1);
        hasBadQuotes = end > close + 1 && lines.slice(close + 1, end).trim() !== '';
        // A stray quote may have joined rows, so nothing shows where the next one starts.
        if (hasBadQuotes && (spansLines || this.#opensCellAfter(close))) {
          throw new BadInput(BAD_QUOTES, { line });
        }
        quoted = (quoted ?? new Set<number>()).add(cells.length);
        cells.push(unquoteCell(this.#text.slice(at + 1, close)));
      } else {
        end = this.#findCellEnd(at);
        while (hasEscapes && isEscaped(lines, end)) {
          if (end === lines.length - 1) return false;
          end = this.#findCellEnd(end + 1);
        }
        cells.push(this.#slice(at, end));
      }
    }
    const text = this.#slice(start, this.#nextBreak);
    this.#take({ cells, quoted, text, line, lastLine: this.#line, hasBadQuotes });
    return true;
  }

  /** Whether the line goes on, after `start`, to open a quoted cell that it does not close. */
  #opensCellAfter(start: number): boolean {
    const rest = this.#lines.slice(start, this.#nextBreak);
    const opening = rest.indexOf(`${this.#delimiter}"`);
    return opening !== NOT_YET && countOf('"', rest.slice(opening)) % 2 === 1;
  }
}
