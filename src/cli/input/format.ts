// The interface between an input format and the rest of the command.

import type { BadInput } from '../failure.js';
import type { Job } from '../job.js';
import type { Span } from '../span.js';
import type { InputDecoder } from './encodings.js';
import type { Piece } from './piece.js';

/** Twice the largest key, so that its token fits, and a record has room for other fields. */
export const MAX_RECORD_LENGTH = 2 ** 25;
export const RECORD_LIMIT = '33,554,432 characters, the limit for a record';

export interface InputRecord {
  /** The names of the key's fields. If there are none, `value` is the whole key. */
  readonly names: readonly string[] | undefined;
  /**
   * The values of those fields, as an array in the same order, or else the whole key. An optional
   * field that the key leaves out has `undefined`, and a text that needs no escape may be a `Span`.
   */
  readonly value: unknown;
  /** The record as it was written, without a line break at its end. */
  echo(): string | Span;
  /** The same, with one more column or member. Throws a KeyError if that is not possible. */
  echoWith(name: string, result: string): string;
}

export interface RecordSink {
  /**
   * Must be called before the first record. Records of two inputs can be printed together only if
   * their `arrangement` is equal. `header` is printed above the records of the first input.
   */
  begin(arrangement: string, header?: string): void;
  /** Throws a KeyError if the record gives no result. The format adds the place and rejects it. */
  take(record: InputRecord): void;
  /** Reports one bad record. It returns only with `--keep-going`, and otherwise throws. */
  reject(problem: BadInput): void;
  /** Reports something that does not change the exit code. */
  warn(problem: BadInput): void;
}

/** One file, or standard input. */
export interface InputSource {
  readonly job: Job;
  readonly file: string;
  /** Whether a person types the input on a terminal. */
  readonly isTyped: boolean;
  /** A format must pass each record's text to its `findBadBytes`. */
  readonly decoder: InputDecoder;
  readonly sink: RecordSink;
  /** For each set of columns that an earlier input of the job had, how it spelt their names. */
  readonly spellings: Map<string, ReadonlyMap<string, string>>;
}

/** Takes an input in pieces. Throws BadInput if it cannot find any further record. */
export interface InputReader {
  push(piece: Piece): void;
  end(): void;
}

/** What the module of an input format exports. */
export interface InputFormat {
  openReader(source: InputSource): InputReader;
}
