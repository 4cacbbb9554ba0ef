// Cuts a text that comes in pieces into rows of cells. Papa Parse reads the quotes and delimiters.
// This file adds what it does not give: each row's own text and line, and mixed line endings.
import Papa from 'papaparse';
import { BadInput } from '../../failure.js';
import type { Quoting } from '../../job.js';
import { MAX_RECORD_LENGTH, RECORD_LIMIT, type TextReader } from '../format.js';

export interface CsvRow {
  readonly cells: string[];
  /** The row as it was written, without the line break at its end. */
  readonly text: string;
  /** The line on which the row starts. */
  readonly line: number;
  /** Whether text follows a closing quote. The cells of such a row cannot be trusted. */
  readonly hasBadQuotes: boolean;
}

type ParsedRows = Papa.ParseResult<string[]>;

export const BAD_QUOTES =
  'A quoted cell in this row is not closed, or has text after its closing quote. Write a quote inside a cell as "". If this file never quotes its cells, pass --quoting none or --quoting backslash.';

/** A carriage return at the very end may be the first half of CRLF, so it does not match. */
const LONE_RETURN = /\r(?=[^\n])/g;
/** An unfinished row of this length is parsed again only when it has doubled, to stay linear. */
const LONG_ROW = 2 ** 16;

export function isBlankRow({ cells, text }: CsvRow): boolean {
  return cells.length === 1 ? cells[0] === '' || text.trim() === '' : cells.every((cell) => !cell);
}

export class CsvRowReader implements TextReader {
  readonly #take: (row: CsvRow) => void;
  readonly #parser: Papa.Parser;
  /** Parses one row whose quoted cells contain carriage returns, and leaves those as they are. */
  readonly #exactParser: Papa.Parser;
  /** Databases that escape with backslashes may leave a carriage return in a cell unescaped. */
  readonly #isReturnData: boolean;
  #firstLineHasReturn: boolean | undefined;
  /** The text that is being parsed, and the same with each line ending in "\n". */
  #text = '';
  #lines = '';
  /** The index and line at which the next row starts. */
  #at = 0;
  #line = 1;
  #nextAttempt = 0;

  constructor(delimiter: string, quoting: Quoting, take: (row: CsvRow) => void) {
    // Papa's fast mode ignores quotes. Despite its name, it is the slower mode on Node.
    const config = { delimiter, newline: '\n', fastMode: quoting !== 'double' } as const;
    const step = (parsed: unknown) => this.#takeParsed(parsed as ParsedRows);
    this.#take = take;
    this.#parser = new Papa.Parser({ ...config, step });
    this.#exactParser = new Papa.Parser(config);
    this.#isReturnData = quoting === 'backslash';
  }

  push(text: string): void {
    this.#text += text;
    if (this.#text.length >= this.#nextAttempt) this.#parseWholeLines();
  }

  end(): void {
    this.#text += '\n';
    this.#parseWholeLines();
    if (this.#text !== '') throw new BadInput(BAD_QUOTES, { line: this.#line });
  }

  #parseWholeLines(): void {
    const unified = this.#isReturnData ? this.#text : this.#text.replace(LONE_RETURN, '\n');
    this.#lines = unified.slice(0, unified.lastIndexOf('\n') + 1);
    this.#at = 0;
    const unfinished: ParsedRows = this.#parser.parse(this.#lines, 0, true);
    if (unfinished.errors.length > 0) throw new BadInput(BAD_QUOTES, { line: this.#line });
    this.#text = this.#text.slice(this.#at);
    const { length } = this.#text;
    if (length > MAX_RECORD_LENGTH) {
      const problem = `The row that starts here is longer than ${RECORD_LIMIT}.`;
      throw new BadInput(`${problem} Look for a quote that is not closed.`, { line: this.#line });
    }
    this.#nextAttempt = length < LONG_ROW ? 0 : Math.min(2 * length, MAX_RECORD_LENGTH + 1);
  }

  #takeParsed({ data, errors, meta }: ParsedRows): void {
    const lines = this.#lines;
    const start = this.#at;
    const end = meta.cursor - 1;
    const line = this.#line++;
    for (let at = lines.indexOf('\n', start); at < end; at = lines.indexOf('\n', at + 1)) {
      this.#line++;
    }
    this.#at = meta.cursor;
    const spansLines = this.#line > line + 1;
    // A stray quote may have joined rows, so nothing shows where the next one starts.
    if (spansLines && errors.length > 0) throw new BadInput(BAD_QUOTES, { line });

    const hasReturn = lines[end - 1] === '\r';
    this.#firstLineHasReturn ??= hasReturn;
    const endsInCrlf = hasReturn && (!this.#isReturnData || this.#firstLineHasReturn);
    const text = this.#text.slice(start, endsInCrlf ? end - 1 : end);
    let [cells] = data;
    const last = cells.length - 1;
    if (spansLines && (endsInCrlf || text.includes('\r'))) {
      [cells] = (this.#exactParser.parse(`${text}\n`, 0, true) as ParsedRows).data;
    } else if (endsInCrlf && cells[last].endsWith('\r')) {
      cells[last] = cells[last].slice(0, -1);
    }
    this.#take({ cells, text, line, hasBadQuotes: errors.length > 0 });
  }
}
