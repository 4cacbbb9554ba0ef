// Cuts a text that comes in pieces into records, and holds no more than one of them.
import { describe } from '../../../errors.js';
import { BadInput, type Place } from '../../failure.js';
import { NOT_YET, Scanner } from './scanner.js';

/** Twice the largest key, so that its token fits, and a record has room for other fields. */
export const MAX_RECORD_LENGTH = 2 ** 25;

/** `documents` are values that may span lines. If the first does not, they are `lines`. */
export type Layout = 'lines' | 'documents' | 'array';

export type TakeRecord = (text: string, place: Place) => void;

const LIMIT = `${MAX_RECORD_LENGTH.toLocaleString('en')} characters, the limit for a record`;
/** This takes in the byte-order marks that joining files leaves between their records. */
const BLANKS = /\s*/y;

/** What may come next in an array, as a message says it. */
const WANTED = {
  opening: '"[", as --array was given',
  first: 'a record or "]"',
  element: 'a record after the comma',
  comma: '"," or "]"',
  nothing: 'nothing after the array of records',
};

export class Splitter {
  layout: Layout = 'documents';
  readonly #take: TakeRecord;
  readonly #scanner = new Scanner();
  #wanted: keyof typeof WANTED = 'opening';
  #isFirst = true;
  /** The record that has begun, as far as it has come. */
  #start: Place | undefined;
  #record = '';
  #line = 1;
  /** Indexes into the piece in hand: negative if the line began in an earlier one. */
  #lineStart = 0;
  #nextBreak = NOT_YET;

  constructor(take: TakeRecord) {
    this.#take = take;
  }

  /** The place after all that was pushed. */
  get place(): Place {
    return { line: this.#line, column: 1 - this.#lineStart };
  }

  push(text: string): void {
    this.#nextBreak = text.indexOf('\n');
    for (let at = 0; at < text.length; ) {
      at = this.#start ? this.#readRecord(text, at, this.#start) : this.#readGap(text, at);
    }
    this.#moveTo(text, text.length);
    this.#lineStart -= text.length;
    if (this.layout !== 'array' && -this.#lineStart > MAX_RECORD_LENGTH) {
      throw new BadInput(`The line is longer than ${LIMIT}.`, { line: this.#line, column: 1 });
    }
  }

  end(): void {
    const inArray = this.layout === 'array';
    // A number at the very end of an open array may have lost digits.
    if (this.#start && !(inArray && /^[-\d]/.test(this.#record))) this.#finish(this.#start);
    if (inArray && this.#wanted !== 'nothing' && this.#wanted !== 'opening') {
      throw new BadInput('The input ends before its array does. Was it cut short?', this.place);
    }
  }

  #moveTo(text: string, at: number): Place {
    while (this.#nextBreak !== NOT_YET && this.#nextBreak < at) {
      this.#line++;
      this.#lineStart = this.#nextBreak + 1;
      this.#nextBreak = text.indexOf('\n', this.#lineStart);
    }
    return { line: this.#line, column: 1 + at - this.#lineStart };
  }

  #readGap(text: string, from: number): number {
    BLANKS.lastIndex = from;
    BLANKS.test(text);
    const at = BLANKS.lastIndex;
    if (at === text.length) return at;
    const place = this.#moveTo(text, at);
    if (this.layout === 'array' && this.#takePunctuation(text[at], place)) return at + 1;
    this.#start = place;
    return at;
  }

  /** Whether `character` belongs to the array itself, and does not begin a record. */
  #takePunctuation(character: string, place: Place): boolean {
    const wanted = this.#wanted;
    if (wanted === 'opening' && character === '[') this.#wanted = 'first';
    else if (wanted === 'comma' && character === ',') this.#wanted = 'element';
    else if ((wanted === 'comma' || wanted === 'first') && character === ']') {
      this.#wanted = 'nothing';
    } else if ((wanted === 'first' || wanted === 'element') && !',]'.includes(character)) {
      this.#wanted = 'comma';
      return false;
    } else {
      const mend = ' If each array is one record, put each on one line and pass --lines.';
      const message = `Expected ${WANTED[wanted]}, got ${describe(character)}.`;
      throw new BadInput(wanted === 'nothing' ? message + mend : message, place);
    }
    return true;
  }

  #readRecord(text: string, from: number, start: Place): number {
    const found =
      this.layout === 'lines'
        ? this.#nextBreak
        : this.#scanner.findEnd(text, from, this.layout === 'array');
    const end = found === NOT_YET ? text.length : found;
    this.#record += text.slice(from, end);
    if (this.#record.length > MAX_RECORD_LENGTH) {
      const mend = 'Look for a missing line break, quote or bracket.';
      throw new BadInput(`The record that starts here is longer than ${LIMIT}. ${mend}`, start);
    }
    if (found !== NOT_YET) this.#finish(start);
    return end;
  }

  #finish(start: Place): void {
    const record = this.#record.trimEnd();
    this.#record = '';
    this.#start = undefined;
    // From here on, a line that lacks its closing bracket is refused at once, as that line.
    if (this.#isFirst && this.layout === 'documents' && !record.includes('\n')) {
      this.layout = 'lines';
    }
    this.#isFirst = false;
    this.#take(record, start);
  }
}
