// Cuts a text that comes in pieces into records, and holds no more than one of them.
import { describe } from '../../../errors.js';
import { BadInput, type TextPlace } from '../../failure.js';
import { MAX_RECORD_LENGTH, RECORD_LIMIT } from '../format.js';
import { type JsonFraming, type RecordTextSink, Recovery } from './recovery.js';
import { NOT_YET, RecordScanner } from './scanner.js';

/** This also matches the byte-order marks that joining files leaves between their records. */
const BLANKS = /\s*/y;

/** What may come next in an array, in the words of the error message. */
const EXPECTED_IN_ARRAY = {
  opening: '"[", as --array was given',
  first: 'a record or "]"',
  element: 'a record after the comma',
  comma: '"," or "]"',
  nothing: 'nothing after the array of records',
};

export class RecordSplitter {
  readonly #framing: JsonFraming;
  readonly #recovery: Recovery;
  /**
   * Which records may span lines. After a first record on one line, the input is probably JSON
   * Lines, where an unclosed line must not be joined to the next. From then on, only a record that
   * begins with a lone bracket spans lines, as pretty-printers write it. In a list of tokens,
   * strings or numbers, none does.
   */
  #spansLines: 'any' | 'pretty' | 'none';
  #isFirst = true;
  #expected: keyof typeof EXPECTED_IN_ARRAY = 'opening';
  /** The start and the text so far of the current record. */
  #start: TextPlace | undefined;
  #record = '';
  #isSkipped = false;
  /** Finds the end of the current record. Without one, the record ends with its line. */
  #scanner: RecordScanner | undefined;
  #line: number;
  /** Indexes into the current piece. The first is negative if the line began in an earlier one. */
  #lineStart: number;
  #nextBreak = NOT_YET;

  /** The first piece will begin at `start`. */
  constructor(framing: JsonFraming, sink: RecordTextSink, start: TextPlace) {
    this.#framing = framing;
    this.#recovery = new Recovery(sink, framing);
    this.#spansLines = framing === 'lines' ? 'none' : 'any';
    this.#line = start.line;
    this.#lineStart = 1 - start.column;
  }

  push(text: string): void {
    this.#nextBreak = text.indexOf('\n');
    for (let at = 0; at < text.length; ) {
      at = this.#start ? this.#readRecord(text, at, this.#start) : this.#readGap(text, at);
    }
    this.#moveTo(text, text.length);
    this.#lineStart -= text.length;
    if (this.#framing !== 'array' && -this.#lineStart > MAX_RECORD_LENGTH) {
      const place = { line: this.#line, column: 1 };
      throw new BadInput(`The line is longer than ${RECORD_LIMIT}.`, place);
    }
  }

  end(): void {
    const inArray = this.#framing === 'array';
    // A number at the very end of an open array may have lost digits.
    if (this.#start && !(inArray && /^[-\d]/.test(this.#record))) this.#finish(this.#start, '');
    if (inArray && this.#expected !== 'nothing' && this.#expected !== 'opening') {
      const place = { line: this.#line, column: 1 - this.#lineStart };
      throw new BadInput('The input ends before its array does. Was it cut short?', place);
    }
  }

  #moveTo(text: string, at: number): TextPlace {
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
    if (this.#framing === 'array' && this.#takePunctuation(text[at], place)) return at + 1;
    this.#start = place;
    this.#isSkipped = this.#recovery.skipsLine(text[at], place);
    if (this.#spansLines === 'any' && !this.#isSkipped) this.#scanner = new RecordScanner();
    return at;
  }

  /** Whether `character` belongs to the array itself, and does not begin a record. */
  #takePunctuation(character: string, place: TextPlace): boolean {
    const expected = this.#expected;
    if (expected === 'opening' && character === '[') this.#expected = 'first';
    else if (expected === 'comma' && character === ',') this.#expected = 'element';
    else if ((expected === 'comma' || expected === 'first') && character === ']') {
      this.#expected = 'nothing';
    } else if ((expected === 'first' || expected === 'element') && !',]'.includes(character)) {
      this.#expected = 'comma';
      return false;
    } else {
      const fix = ' If each array is one record, put each on one line and pass --lines.';
      const message = `Expected ${EXPECTED_IN_ARRAY[expected]}, got ${describe(character)}.`;
      throw new BadInput(expected === 'nothing' ? message + fix : message, place);
    }
    return true;
  }

  #readRecord(text: string, from: number, start: TextPlace): number {
    const found = this.#scanner?.findEnd(text, from, this.#framing === 'array') ?? this.#nextBreak;
    const end = found === NOT_YET ? text.length : found;
    this.#record += text.slice(from, end);
    if (this.#record.length > MAX_RECORD_LENGTH) {
      const problem = `The record that starts here is longer than ${RECORD_LIMIT}.`;
      throw new BadInput(`${problem} Look for a missing line break, quote or bracket.`, start);
    }
    if (found === NOT_YET) return end;
    if (this.#opensPrettyRecord()) {
      this.#scanner = new RecordScanner();
      this.#scanner.findEnd(this.#record, 0, false);
    } else {
      this.#finish(start, text[end]);
    }
    return end;
  }

  #opensPrettyRecord(): boolean {
    if (this.#spansLines !== 'pretty' || this.#scanner || this.#isSkipped) return false;
    const line = this.#record.trimEnd();
    return line === '{' || line === '[';
  }

  /** `next` is the character after the record, or empty at the end of the input. */
  #finish(start: TextPlace, next: string): void {
    const text = this.#record;
    const isUnclosed = this.#scanner?.isOpen;
    const setsFraming = this.#isFirst && this.#framing === 'documents';
    this.#record = '';
    this.#start = undefined;
    this.#scanner = undefined;
    this.#isFirst = false;
    if (this.#isSkipped) return;
    if (isUnclosed) {
      this.#recovery.takeUnclosed(text, next, start);
      if (setsFraming) this.#spansLines = 'pretty';
      return;
    }
    const record = text.trimEnd();
    const isGood = this.#recovery.take(record, start);
    if (setsFraming && !record.includes('\n')) {
      this.#spansLines = isGood && !/^[{[]/.test(record) ? 'none' : 'pretty';
    }
  }
}
