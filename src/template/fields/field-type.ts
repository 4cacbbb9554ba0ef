// What a field type must say about itself. To add one, write a file beside this one that returns a
// FieldType, and give it a function in namespace.ts.
import { invalidField } from '../errors.js';
import type { Sorting } from '../spelling/sorting.js';
import type { EndFinder, Marks } from '../spelling/spelling.js';

/** For a field that is not escaped. It must be the last, and its text could look like a mark. */
export interface Unescaped {
  /** Why a key with such a text may not be made, or `undefined` if it may. */
  conflictOf(key: string): string | undefined;
}

/** No member is optional, so that the compiler finds one that a new type forgets. */
export interface FieldType {
  /** The name that messages use. Other code never asks which kind a field is. */
  readonly kind: string;
  /**
   * The text of a value. It throws if the field does not take the value; `name` is for that error.
   */
  write(value: unknown, name: string): string;
  /** The value for which `write` gives exactly this text, or `undefined` if there is none. */
  read(text: string): unknown;
  /**
   * How a template writes the text. A function finds the end of a text that never needs escaping,
   * so that no literal has to follow it.
   */
  readonly inTemplate: 'escaped' | EndFinder | Unescaped;
  /**
   * How a sort key writes the text. Strings only name their spelling, so that a bundle with no sort
   * key can leave it out. Read this with `sortingOf`.
   */
  readonly inSortKey: 'as strings' | Sorting;
  /**
   * For a field whose values are text, this gives every way in which the text of a value can start
   * if the value starts with `start`. It is `undefined` for other fields: they take no
   * `beginsWith`.
   */
  readonly textStarts: ((start: string) => readonly string[]) | undefined;
  /**
   * Which texts the field writes. `'finite'` means only its `samples`, and `'open'` means more that
   * are like them. `'unknown'` is for a schema, which may accept any text.
   */
  readonly texts: 'finite' | 'open' | 'unknown';
  /** Sample texts. Together they contain every punctuation character that the field can write. */
  readonly samples: readonly string[];
  /**
   * The length of the shortest text. It decides which entry of a keyspace keeps a key that two
   * could make, so it is part of the stored format.
   */
  readonly minLength: number;
  /** Whether every string is a value and is its own text. Building then skips `write` for speed. */
  readonly takesAnyString: boolean;
  /** Which hash the text is, if it is one. `read` then gives the text, and cannot give the value. */
  readonly hash: 'xxh64' | 'sha256' | undefined;
}

/**
 * A hash that this package has computed or read from a stored key. A field takes it even with
 * `acceptHash: false`, because no request can send one.
 */
export class OwnHash {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** A field type as a placeholder has it, after `field.desc` and `field.optional`. */
export interface DeclaredFieldType extends FieldType {
  readonly isDescending?: true;
  /** The marks of an optional field, in a template and in each direction of a sort key. */
  readonly optional?: Readonly<Record<'inTemplate' | 'ascending' | 'descending', Marks>>;
}

/** The field types of a template's placeholders, by name. */
export type FieldTypes = ReadonlyMap<string, DeclaredFieldType>;

interface Conversion {
  /** What the field takes, for the sentence "Expected …". */
  readonly expected: string;
  /** A sentence that says how to fix a wrong value. */
  readonly fix?: string;
  /** It gives `undefined` for a value that the field does not take. */
  toText(value: unknown): string | undefined;
  /** It may accept too much, because its result is written again and compared. */
  toValue(text: string): unknown;
}

/** Makes a `write` and a `read` that agree with each other. */
export function converting(conversion: Conversion): Pick<FieldType, 'write' | 'read'> {
  const { expected, fix, toText, toValue } = conversion;
  return {
    write(value, name) {
      const text = toText(value);
      if (text === undefined) throw invalidField(name, expected, value, fix);
      return text;
    },
    read(text) {
      const value = toValue(text);
      return toText(value) === text ? value : undefined;
    },
  };
}

/**
 * The `textStarts` of a field that writes lower-case hex digits and hyphens, up to `width` of them.
 */
export const hexStarts =
  (width: number) =>
  (start: string): string[] =>
    // Any other start could reach past the value, and match the literal that follows it.
    start.length <= width && /^[0-9a-fA-F-]*$/.test(start) ? [start.toLowerCase()] : [];
