// What the command line asks for, after it has been checked.
import type { DeclaredField } from '../declaration/declaration.js';
import type { FieldReader } from '../declaration/field-reader.js';

/** The commands that read records. */
export const COMMANDS = [
  'encode',
  'decode',
  'canonical',
  'digest',
  'sha256',
  'uuid',
  'dedupe',
] as const;

export const STANDARD_INPUT = '-';

/** One field of the key. */
export interface KeyField {
  /** Its name in the key. */
  readonly name: string;
  /** The member names and array indexes that lead to its value in a record. */
  readonly steps: readonly string[];
  /** A field of `--key` that has a `column` may also stand under this name, which is its own. */
  readonly otherName?: string | undefined;
  /** Turns a cell's text or a JSON value into the value in the key. A field with no type has none. */
  readonly reader?: FieldReader | undefined;
}

/** Whether a record may lack the field. */
export const isOptional = ({ reader }: KeyField): boolean => reader?.declared.optional === true;

/** Whether a key may lack the field. */
export const mayBeLeftOut = ({ reader }: KeyField): boolean => Boolean(reader?.declared.optional);

/** How a record becomes a key. */
export interface JobKey {
  /** `undefined` if the whole record is the key. */
  readonly fields: readonly KeyField[] | undefined;
  /** The same fields. If the whole record is the key, these are its members that `--types` names. */
  readonly namedFields: readonly KeyField[];
  /** True with `--key` and `--pairs`, which tell NULL from the empty string as a database does. */
  readonly isDeclared: boolean;
  /** True with `--pairs`, where the value of the one field is the whole key. */
  readonly isPairs: boolean;
}

export const QUOTING_STYLES = ['double', 'backslash', 'none'] as const;
export type Quoting = (typeof QUOTING_STYLES)[number];

export interface Job extends JobKey {
  readonly command: (typeof COMMANDS)[number];
  /** A job has either values or files, never both. */
  readonly values: readonly string[];
  readonly files: readonly string[];
  /** The name of the input format, if an option has chosen one. */
  readonly format: string | undefined;
  /** The standard name of the encoding, as TextDecoder gives it. */
  readonly encoding: string | undefined;
  readonly append: string | undefined;
  readonly keepGoing: boolean;
  readonly int64: boolean;
  readonly dotnet: boolean;
  readonly framing: 'lines' | 'array' | undefined;
  readonly delimiter: string | undefined;
  readonly quoting: Quoting | undefined;
  /** It is 0 for a file that has no header. */
  readonly headerLine: number | undefined;
  readonly keepEmpty: boolean;
  readonly nullText: string | undefined;
}

/** What the command `sql` is asked for. It reads no records. */
export interface SqlJob {
  readonly command: 'sql';
  /** Only a dbt macro can have several. */
  readonly dialects: readonly string[];
  /** The name of the macro to print, and the arguments that its comment shows. */
  readonly dbt: { readonly name: string; readonly args: readonly string[] } | undefined;
  readonly form: string;
  readonly schema: string | undefined;
  /** The fields, or the name of a column of pairs. The form `function` needs neither. */
  readonly key: readonly DeclaredField[] | string | undefined;
  /** A name in `--fields` that looks like `name=column`. */
  readonly nameWithEquals: string | undefined;
}

/** The `--form` that prints the statement of `keyFunction`. */
export const FUNCTION_FORM = 'function';
