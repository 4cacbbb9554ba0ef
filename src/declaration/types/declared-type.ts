export interface Zone {
  readonly name: string;
  /**
   * The instants at which the clocks show `local`, which is counted as if it were in UTC. There is
   * none if they skip that time, and there are two if they repeat it.
   */
  instantsAt(local: number): number[];
}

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
  readText(text: string, options: TextOptions): Value | undefined;
  /** Reads what is not text, `null` or `undefined`. */
  readValue?(given: unknown): Value | undefined;
  /**
   * True only if the text in these bytes is its own value in a key. A writer has the bytes at hand,
   * and they are several times as fast to check as the string.
   */
  isOwnValue?(bytes: Uint8Array, start: number, end: number): boolean;
  /** Advice for a refused value, as a sentence. */
  fixFor?(given: unknown): string | undefined;
}

/** The advice for an object of another library, such as a `Long` or a `Temporal.Instant`. */
export function fixForObject(given: unknown): string | undefined {
  return typeof given === 'object' ? 'Pass the value as text.' : undefined;
}
