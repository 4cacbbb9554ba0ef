// Reads records from bytes. An input that starts with "[" may be one array of records or JSON Lines
// of arrays, so its first line is held back until what follows shows which.
import { BadInput } from '../../failure.js';
import { NOT_YET, Scanner } from './scanner.js';
import { type Layout, MAX_RECORD_LENGTH, Splitter, type TakeRecord } from './splitter.js';
import { Decoder } from '../encodings.js';

export interface Clues {
  /** The layout, if the user has named it. */
  readonly layout?: Layout | undefined;
  /** The layout to assume when the whole input is one array on one line. */
  readonly loneArray?: Layout | undefined;
}

const AMBIGUOUS =
  'The input is one array on one line. Pass --array if its elements are the records, or --lines if it is one record.';

/** The layout of one array on one line, or `undefined` if it may as well be a tuple. */
function layoutByElements(line: string): Layout | undefined {
  let allObjects = true;
  const splitter = new Splitter((record) => {
    allObjects &&= record.startsWith('{');
  });
  splitter.layout = 'array';
  try {
    splitter.push(line);
    splitter.end();
  } catch (error) {
    if (!(error instanceof BadInput)) throw error;
    // Either reading will come to the same fault, and report it.
    return allObjects ? 'array' : 'lines';
  }
  return allObjects ? 'array' : undefined;
}

export class Reader {
  readonly #decoder = new Decoder((text) => this.#takeText(text));
  readonly #splitter: Splitter;
  readonly #loneArray: Layout | undefined;
  #isSettled = false;
  #held = '';
  /** Whether all of the first line is held, and it closes its array. */
  #hasWholeLine = false;

  constructor({ layout, loneArray }: Clues, take: TakeRecord) {
    this.#splitter = new Splitter(take);
    this.#loneArray = loneArray;
    if (layout) this.#settle(layout);
  }

  push(chunk: Buffer): void {
    this.#placing(() => this.#decoder.push(chunk));
  }

  end(): void {
    this.#placing(() => this.#decoder.end());
    if (this.#held !== '') {
      const layout = this.#loneArray ?? layoutByElements(this.#held);
      if (layout === undefined) throw new BadInput(AMBIGUOUS, this.#splitter.place);
      this.#settle(layout);
    }
    this.#splitter.end();
  }

  /** The decoder knows no lines, but the text before its fault has all been handed over. */
  #placing(decode: () => void): void {
    try {
      decode();
    } catch (error) {
      if (!(error instanceof BadInput) || error.place) throw error;
      if (!this.#isSettled) this.#settle('lines');
      throw new BadInput(error.message, this.#splitter.place);
    }
  }

  #settle(layout: Layout): void {
    const held = this.#held;
    this.#isSettled = true;
    this.#held = '';
    this.#splitter.layout = layout;
    this.#splitter.push(held);
  }

  #takeText(text: string): void {
    if (this.#isSettled) {
      this.#splitter.push(text);
      return;
    }
    const fresh = this.#held === '' ? text.trimStart() : text;
    this.#splitter.push(text.slice(0, text.length - fresh.length));
    if (fresh === '') return;
    const startsOtherwise = this.#held === '' && !fresh.startsWith('[');
    this.#held += fresh;
    const layout = startsOtherwise ? 'documents' : this.#layoutAfter(fresh);
    if (layout) this.#settle(layout);
  }

  /** The layout, if it shows now that `fresh` has been added to the held text. */
  #layoutAfter(fresh: string): Layout | undefined {
    const lineBreak = this.#hasWholeLine ? 0 : fresh.indexOf('\n');
    if (lineBreak !== NOT_YET) {
      if (!this.#hasWholeLine) {
        const line = this.#held.slice(0, this.#held.length - fresh.length + lineBreak + 1);
        if (new Scanner().findEnd(line, 0, false) === NOT_YET) return 'array';
        this.#hasWholeLine = true;
      }
      if (/\S/.test(fresh.slice(lineBreak))) return 'lines';
    }
    // So long a line cannot be one record.
    return this.#held.length > MAX_RECORD_LENGTH ? 'array' : undefined;
  }
}
