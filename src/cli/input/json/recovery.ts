// Decides what can still be read after a record that is not JSON, for --keep-going. The danger is
// that a line inside a broken pretty-printed record is valid by itself, and is taken for a record.
import { isJsonText } from '../../../canonical/read/token.js';
import { BadInput, placeAfter, type TextPlace } from '../../failure.js';

export interface RecordTextSink {
  /** Returns whether the record gave a result. If not, it has been reported. */
  take(text: string, start: TextPlace): boolean;
  reject(problem: BadInput): void;
  readonly keepGoing: boolean;
}

/** `lines` has one record a line, `documents` may span lines, and `array` has them as elements. */
export type JsonFraming = 'lines' | 'documents' | 'array';

/** Where a line begins a record: pretty-printers indent every bracket but the outermost. */
const BEFORE_RECORD = /(?<=\n)(?=[{[])/;
const UNINDENTED_CONTENT = /\n[^\s}\]]/;
const WHOLE_ELEMENT = /^(\{.*\}|\[.*\]|[\w.+-]+)$/s;

/** Passes records on to a sink, but never the remains of a broken one. */
export class Recovery {
  readonly #sink: RecordTextSink;
  readonly #framing: JsonFraming;
  /** The start of the last record, if it was broken and more of it may follow. */
  #broken: TextPlace | undefined;
  #hasReportedRemains = false;

  constructor(sink: RecordTextSink, framing: JsonFraming) {
    this.#sink = sink;
    this.#framing = framing;
  }

  /** Whether the line that begins with `character` at `place` may belong to a broken record. */
  skipsLine(character: string, place: TextPlace): boolean {
    const broken = this.#broken;
    if (!broken || (place.column <= broken.column && !'}]'.includes(character))) return false;
    if (!this.#hasReportedRemains) {
      const message = `Skipping to the next record: the lines from here may belong to the broken one on line ${broken.line}.`;
      this.#sink.reject(new BadInput(message, place));
    }
    this.#hasReportedRemains = true;
    return true;
  }

  /** Returns whether the record gave a result. */
  take(text: string, start: TextPlace): boolean {
    this.#broken = undefined;
    if (this.#sink.take(text, start)) return true;
    if (this.#framing === 'lines' || isJsonText(text)) return false;
    if (this.#framing === 'array' ? !WHOLE_ELEMENT.test(text) : UNINDENTED_CONTENT.test(text)) {
      throw new BadInput('The end of this broken record cannot be found.', start);
    }
    if (this.#framing === 'documents' && /^[{[]/.test(text)) this.#broken = start;
    this.#hasReportedRemains = false;
    return false;
  }

  /**
   * Takes a record that was never closed, and so may have swallowed the records after it. `next` is
   * the character that could not continue it, which the error message shows.
   */
  takeUnclosed(text: string, next: string, start: TextPlace): void {
    if (!this.#sink.keepGoing || this.#framing === 'array') {
      this.take((text + next).trimEnd(), start);
      return;
    }
    let place = start;
    for (const part of text.split(BEFORE_RECORD)) {
      this.take(part.trimEnd(), place);
      place = placeAfter(part, place);
    }
  }
}
