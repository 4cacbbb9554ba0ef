// What the command line asks for, after it has been checked.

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

/** One field of the key, from `--fields` or `--paths`. */
export interface KeyField {
  /** Its name in the key. */
  readonly name: string;
  /** The member names and array indexes that lead to its value in a record. */
  readonly steps: readonly string[];
}

/** Turns the text of a CSV cell or a JSON value into a value of the key, or throws a KeyError. */
export type CellReader = (cell: string) => unknown;

export const QUOTING_STYLES = ['double', 'backslash', 'none'] as const;
export type Quoting = (typeof QUOTING_STYLES)[number];

export interface Job {
  readonly command: (typeof COMMANDS)[number];
  /** A job has either values or files, never both. */
  readonly values: readonly string[];
  readonly files: readonly string[];
  /** The name of the input format, if an option has chosen one. */
  readonly format: string | undefined;
  /** The standard name of the encoding, as TextDecoder gives it. */
  readonly encoding: string | undefined;
  /** `undefined` if the whole record is the key. */
  readonly fields: readonly KeyField[] | undefined;
  readonly append: string | undefined;
  readonly keepGoing: boolean;
  readonly int64: boolean;
  readonly dotnet: boolean;
  readonly framing: 'lines' | 'array' | undefined;
  readonly delimiter: string | undefined;
  readonly quoting: Quoting | undefined;
  readonly headerLine: number | undefined;
  readonly keepEmpty: boolean;
  /** The readers that `--types` has chosen, by field name. */
  readonly types: ReadonlyMap<string, CellReader>;
  readonly nullText: string | undefined;
}

/** What the command `sql` is asked for. It reads no records. */
export interface SqlJob {
  readonly command: 'sql';
  readonly dialect: string;
  readonly form: string;
  readonly fields: readonly KeyField[];
  /** By field name, and without `-or-null`, as NULL is `null` in every type. */
  readonly types: ReadonlyMap<string, string>;
}
