// Finds the framing of a JSON input, which is how its records are set apart, and then the records.
// An input that starts with "[" may be one array of records or JSON Lines of arrays, so its start
// is held back until it shows which.
import { BadInput, FIRST_PLACE, placeAfter } from '../../failure.js';
import { MAX_RECORD_LENGTH, type TextReader } from '../format.js';
import type { JsonFraming, RecordTextSink } from './recovery.js';
import { NOT_YET, RecordScanner } from './scanner.js';
import { RecordSplitter } from './splitter.js';

export interface FramingClues {
  /** The framing, if the user has named it. */
  readonly framing?: JsonFraming | undefined;
  /** The framing to assume when the whole input is one array on one line. */
  readonly loneArray?: JsonFraming | undefined;
}

const AMBIGUOUS =
  'The input is one array on one line. Pass --array if its elements are the records, or --lines if it is one record.';

/**
 * JSON Lines whose first line was cut off after a comma, such as `[1,`, look like the start of one
 * long array, and their second line looks like an element of it. Only the third line shows which the
 * input is. So the choice waits for MIN_HELD_LINES lines. Several lines in a row may be cut off, so it
 * waits for up to MAX_HELD_LINES while each line starts with "[".
 */
const MIN_HELD_LINES = 3;
const MAX_HELD_LINES = 20;

/** The framing of one array on one line, or `undefined` if it may as well be a tuple. */
function framingByElements(line: string): JsonFraming | undefined {
  let allObjects = true;
  const take = (record: string) => {
    allObjects &&= record.startsWith('{');
    return true;
  };
  const splitter = new RecordSplitter(
    'array',
    { take, reject() {}, keepGoing: false },
    FIRST_PLACE,
  );
  let isCutShort = false;
  try {
    splitter.push(line);
    isCutShort = true;
    splitter.end();
  } catch (error) {
    if (!(error instanceof BadInput)) throw error;
    // Both framings report the error. A list of objects that was cut short is read as a list, so that
    // its whole records give their results first.
    return allObjects && isCutShort ? 'array' : 'lines';
  }
  return allObjects ? 'array' : undefined;
}

/** Watches the start of an input that begins with "[". */
class ArrayStart {
  readonly #scanner = new RecordScanner();
  #line = '';
  #openLines = 0;
  #isFirstLineClosed = false;

  /** Takes more text, and returns the framing as soon as it shows. */
  push(text: string): JsonFraming | undefined {
    for (const piece of text.split(/(?<=\n)/)) {
      const framing = this.#pushPartOfLine(piece);
      if (framing) return framing;
    }
    return undefined;
  }

  /** The framing at the end of the input, or `undefined` if it is one array on one line. */
  end(): JsonFraming | undefined {
    if (this.#openLines === 0) return undefined;
    return this.#scanner.isOpen ? 'documents' : 'array';
  }

  #pushPartOfLine(piece: string): JsonFraming | undefined {
    if (this.#isFirstLineClosed) return /\S/.test(piece) ? 'documents' : undefined;
    if (this.#scanner.findEnd(piece, 0, false) !== NOT_YET) {
      // What is broken this early is read as one record, so that no part of it gives a result.
      if (this.#scanner.isOpen) return 'documents';
      this.#isFirstLineClosed = this.#openLines === 0;
      return this.#isFirstLineClosed ? undefined : 'array';
    }
    this.#line += piece;
    if (!piece.endsWith('\n')) return undefined;
    const line = this.#line.trimEnd();
    this.#line = '';
    if (line === '') return undefined;
    if (++this.#openLines === 1 && line === '[') return 'array';
    return this.#openLines >= (line[0] === '[' ? MAX_HELD_LINES : MIN_HELD_LINES)
      ? 'array'
      : undefined;
  }
}

/** Gives the text and place of each record to a sink. */
export class RecordFinder implements TextReader {
  readonly #clues: FramingClues;
  readonly #sink: RecordTextSink;
  readonly #arrayStart = new ArrayStart();
  #splitter: RecordSplitter | undefined;
  /** The text that waits for the framing to show, and the place where it begins. */
  #held = '';
  #start = FIRST_PLACE;
  #endedInReturn = false;

  constructor(clues: FramingClues, sink: RecordTextSink) {
    this.#clues = clues;
    this.#sink = sink;
    if (clues.framing) this.#settle(clues.framing);
  }

  push(piece: string): void {
    if (piece === '') return;
    const rest = this.#endedInReturn && piece[0] === '\n' ? piece.slice(1) : piece;
    this.#endedInReturn = piece.endsWith('\r');
    // No JSON string or token contains a bare carriage return, so this changes no value.
    const text = rest.replace(/\r\n?/g, '\n');
    if (this.#splitter) this.#splitter.push(text);
    else this.#hold(text);
  }

  end(): void {
    if (this.#held !== '') {
      const framing =
        this.#arrayStart.end() ?? this.#clues.loneArray ?? framingByElements(this.#held);
      if (framing === undefined) throw new BadInput(AMBIGUOUS, this.#start);
      this.#settle(framing);
    }
    this.#splitter?.end();
  }

  #settle(framing: JsonFraming): void {
    const held = this.#held;
    this.#held = '';
    this.#splitter = new RecordSplitter(framing, this.#sink, this.#start);
    this.#splitter.push(held);
  }

  #hold(text: string): void {
    const isFirst = this.#held === '';
    const fresh = isFirst ? text.trimStart() : text;
    this.#start = placeAfter(text.slice(0, text.length - fresh.length), this.#start);
    this.#held += fresh;
    // A line of blanks that is too long is passed to the splitter, which rejects it.
    const isOther = fresh === '' ? this.#start.column > MAX_RECORD_LENGTH : fresh[0] !== '[';
    const framing = isFirst && isOther ? 'documents' : this.#arrayStart.push(fresh);
    if (framing) this.#settle(framing);
    // A line of this length cannot be one record.
    else if (this.#held.length > MAX_RECORD_LENGTH) this.#settle('array');
  }
}
