import type { Members } from '../../canonical/members.js';
import type { Output } from '../../canonical/write/output.js';
import type { ValueOptions } from '../field-options.js';

/**
 * The instant at which the clocks of a zone show `local`, which is counted as if it were in UTC. It
 * throws `INVALID_FIELD`, with `text` in the message, if they skip or repeat that time.
 */
export type Zone = (local: number, text: string) => number;

/** What the command line adds to the reading of a value. A program has none of it. */
export interface TextOptions {
  /** The zone of the times that name none. */
  readonly zone?: Zone | undefined;
  /** The sentence that says what to do about a time with no zone. */
  readonly fixForNoZone?: string;
  /** The advice for a refused value. `undefined` leaves it to the type, and `''` gives none. */
  fixFor?(given: unknown): string | undefined;
}

/**
 * A type takes every spelling that has exactly one meaning as that type, and gives one value for it.
 * Its readers return `undefined` for anything else, or throw `INVALID_FIELD` if they can say more.
 */
export interface DeclaredType<Value = unknown> {
  /** What the type takes. It follows "expected" in an error's message. */
  readonly expected: string;
  readText(text: string, field: ValueOptions, options: TextOptions): Value | undefined;
  /** Reads what is not text, `null` or `undefined`. */
  readValue?(given: unknown, field: ValueOptions): Value | undefined;
  /**
   * Writes an everyday spelling, such as `'19.90'`, straight to the bytes of its value in a key, and
   * returns DECLINED for anything else. That is several times as fast as making the value first.
   * A property test holds it to the readers. A field that has any of the `ValueOptions` does not use it.
   */
  writeCommon?(out: Output, at: number, given: unknown): number;
  /** The type's empty value, if it has one. A file may write that value as it writes NULL. */
  readonly empty?: Value;
  /**
   * What the type needs of a value in a JSON file, where the usual thing is the text of a number.
   * - `'whole number'`: that text with no exponent, since JSON may write a whole number as `1e3`.
   * - `'spelling'`: that text, which stays in the key, so that `7` and `7.0` are two values.
   * - `'object text'`: also the text of an object, in which a name such as `$:date` is no tag.
   */
  readonly fromJson?: 'whole number' | 'spelling' | 'object text';
  /** Whether an object is refused although its `toJSON` gives a text, which is not what a column holds. */
  refusesTextOf?(given: Members): boolean;
  /** Advice for a refused value, as a sentence. */
  fixFor?(given: unknown, field: ValueOptions): string | undefined;
}

/** The advice for an object of another library, such as a `Long`, that has no text. */
export function fixForObject(given: unknown): string | undefined {
  return typeof given === 'object' ? 'Pass the value as text.' : undefined;
}
