// What an engine must say about its SQL. Each file of engines/ exports one `Engine`, and
// key-expression.ts lists them. No other code asks which engine it is.
import type { TypeName } from '../../declaration/type-names.js';

/** The form of the key that an expression computes. */
export type ExpressionForm = 'json' | 'token' | 'sha256' | 'uuid' | 'digest';

/** The types that an engine may lack. fields.ts refuses them there, with advice. */
export type RareType = 'number' | 'object';

/** Text that may be used only under a condition. */
export interface Guarded {
  /** True if `text` is exact. It may also be NULL where it is not. */
  readonly fits: string;
  readonly text: string;
  /** What the error says that the value must be, if the type's usual words do not suit. */
  readonly expected?: string;
}

/** What a field's options ask of the writer of its type. */
export interface WriterOptions {
  /** For a `string` with `trim`: what `Engine.trim` made of the column. */
  readonly trimmed?: string | undefined;
  /** For an `instant`: the digits of its fraction to keep. Without it, more than nine must not fit. */
  readonly digits?: number | undefined;
}

/**
 * Writes the value of a column that is not NULL. canonical-text.ts adds the tag or the quotes around
 * it, except that the writer of a `string` adds its own quotes.
 * A column of an unsuitable SQL type must not fit, or must make the statement invalid.
 */
export type ValueWriter = (column: string, options: WriterOptions) => Guarded;

/** What the writer of an object needs to know besides its column. */
interface ObjectContext {
  /** The levels of brackets around the object: 0 if it is the whole key, and 1 if it is a field. */
  readonly depth: number;
  /** The quoted schema of the stored function, if the user named one. */
  readonly schema: string | undefined;
}

/** Writes a column of pairs that is not NULL, as a `ValueWriter` does for other types. */
export type ObjectWriter = (engine: Engine, column: string, context: ObjectContext) => Guarded;

/** All arguments and results are SQL, unless they say otherwise. */
export interface Engine {
  /** Quotes a name, or gives `undefined` if a driver could take a part of it for a placeholder. */
  identifier(name: string): string | undefined;
  /**
   * An engine may take a name such as `user` for a function where no column has that name. For such
   * a `name`, which is plain text, this gives a condition that holds only if `column` is a column.
   */
  isColumn?(name: string, column: string, type: TypeName): string | undefined;
  /** SQL for this well-formed text, which no setting and no driver reads in another way. */
  literal(text: string): string;
  concat(parts: readonly string[]): string;
  isNull(column: string): string;
  /** The text of a column, without U+0020 at its ends. All other white space stays. */
  trim(column: string): string;
  /** Changes A to Z, and no other letter, in what the writer of a `string` gave. */
  lowerAscii(quoted: string): string;
  /** Gives `null` for a NULL `column`, else the text if it fits. Otherwise it fails with `message`. */
  field(column: string, value: Guarded, message: string): string;
  /** Gives the text if it fits, and otherwise fails with `message`. */
  require(key: Guarded, message: string): string;
  /** True if a column of an unsuitable type makes the statement invalid, so that no guard sees it. */
  readonly rejectsWrongTypes?: boolean;
  /** The size in bytes of what `concat` gave. An engine whose `concat` fails below 16 MiB has none. */
  size?(text: string): string;
  /**
   * The size in bytes of a column, as text or as bytes. If the columns are small, the key is within
   * its limit, and is not computed a second time to be measured. An engine that computes a repeated
   * expression only once does not need this.
   */
  columnSize?(column: string, type: 'string' | 'bytes'): string;
  readonly values: Readonly<
    Record<Exclude<TypeName, RareType>, ValueWriter> & Partial<Record<RareType, ValueWriter>>
  >;
  /** An engine that can put the members of an object in order has its writer in objects/. */
  readonly writeObject?: ObjectWriter;
  /** If `writeObject` calls the stored function of `keyFunction`: its name in a quoted schema. */
  functionName?(schema: string | undefined): string;
  /** Each takes the canonical text, and should compute it once. */
  readonly forms: Readonly<Partial<Record<ExpressionForm, (text: string) => string>>>;
}
