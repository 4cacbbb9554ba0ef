// A row of a CSV input. Its cells become strings only when they are asked for.
import { SPACE } from '../../../canonical/characters.js';
import { Span, type TextBytes } from '../../span.js';
import { unquoteCell } from './quoting.js';

export interface CsvRow {
  /** Without their quotes, but with their backslashes. */
  readonly cells: readonly string[];
  /** The row as it was written, without the line break at its end. */
  readonly text: string;
  /** The lines on which the row starts and ends. */
  readonly line: number;
  readonly lastLine: number;
  /** Whether text follows a closing quote. The cells of such a row cannot be trusted. */
  readonly hasBadQuotes: boolean;
}

/** The marks of a cell. A cell is special if it holds a quote, a backslash or a control character. */
export const QUOTED = 1;
export const SPECIAL = 2;

/** The reader fills one of these again for each row. To keep a row, call `copy`. */
export class ScannedRow implements CsvRow {
  source: TextBytes;
  start = 0;
  end = 0;
  line = 0;
  lastLine = 0;
  hasBadQuotes = false;
  /** The count of cells. */
  width = 0;
  /** For each cell: where its content starts, where it ends, and its marks. */
  #cells = new Int32Array(96);

  constructor(source: TextBytes) {
    this.source = source;
  }

  addCell(start: number, end: number, marks: number): void {
    const at = 3 * this.width++;
    if (at === this.#cells.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.#cells);
      this.#cells = larger;
    }
    this.#cells[at] = start;
    this.#cells[at + 1] = end;
    this.#cells[at + 2] = marks;
  }

  /** The bytes of a cell as it is written, without the quotes around it. */
  sizeOf(index: number): number {
    return this.#cells[3 * index + 1] - this.#cells[3 * index];
  }

  isQuoted(index: number): boolean {
    return (this.#cells[3 * index + 2] & QUOTED) !== 0;
  }

  cell(index: number): string {
    const text = this.source.textOf(this.#cells[3 * index], this.#cells[3 * index + 1]);
    return this.#cells[3 * index + 2] === (QUOTED | SPECIAL) ? unquoteCell(text) : text;
  }

  /** The bytes of a cell that is not special and does not start with a space. Other cells have none. */
  plainCell(index: number): Span | undefined {
    const start = this.#cells[3 * index];
    const isPlain =
      (this.#cells[3 * index + 2] & SPECIAL) === 0 && this.source.bytes[start] !== SPACE;
    return isPlain ? new Span(this.source, start, this.#cells[3 * index + 1]) : undefined;
  }

  get cells(): string[] {
    return Array.from({ length: this.width }, (_, index) => this.cell(index));
  }

  get text(): string {
    return this.source.textOf(this.start, this.end);
  }

  get isBlankLine(): boolean {
    const first = this.source.bytes[this.start];
    const startsWithInk = first > SPACE && first < 0x80;
    return this.width === 1 && !startsWithInk && this.text.trim() === '';
  }

  /** Whether the row is a line of white space, or has only empty cells. */
  get isEmpty(): boolean {
    if (this.hasBadQuotes) return false;
    for (let index = 0; index < this.width; index++) {
      if (this.sizeOf(index) > 0) return this.isBlankLine;
    }
    return true;
  }

  copy(): CsvRow {
    const { cells, text, line, lastLine, hasBadQuotes } = this;
    return { cells, text, line, lastLine, hasBadQuotes };
  }
}
