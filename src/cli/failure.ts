// The errors that the command shows to its user, without a stack trace.
import { getSystemErrorMap } from 'node:util';

export const EXIT_FAILED = 1;
const EXIT_MISUSED = 2;

/** A position in a text. Lines and columns count from one. */
export interface TextPlace {
  readonly line: number;
  readonly column: number;
}

export const FIRST_PLACE: TextPlace = { line: 1, column: 1 };

/** Ends the command, also with `--keep-going`. */
export class Failure extends Error {
  readonly exitCode: number;

  constructor(message: string, exitCode: number = EXIT_FAILED) {
    super(message);
    this.exitCode = exitCode;
  }
}

/** The failure for a command line that is wrong. */
export function misuse(message: string): Failure {
  return new Failure(`${message}\nTry 'canonkey --help'.`, EXIT_MISUSED);
}

/** A problem in an input. The code that catches it adds the input's name. */
export class BadInput extends Error {
  readonly place: { readonly line: number; readonly column?: number };

  constructor(message: string, place: BadInput['place']) {
    super(message);
    this.place = place;
  }
}

/** The position after `text`, which begins at `start`. */
export function placeAfter(text: string, start: TextPlace): TextPlace {
  const lines = text.split(/\r\n?|\n/);
  const column = lines[lines.length - 1].length + (lines.length === 1 ? start.column : 1);
  return { line: start.line + lines.length - 1, column };
}

export function withPlace(inputName: string, { message, place }: BadInput): string {
  const column = place.column ? `, column ${place.column}` : '';
  return `${inputName}, line ${place.line}${column}: ${message}`;
}

/** The cause of an error of the system, such as `no such file or directory`. Other errors have none. */
export function systemCause(error: unknown): string | undefined {
  const { errno, code, syscall } = error as NodeJS.ErrnoException;
  return syscall && (getSystemErrorMap().get(errno as number)?.[1] ?? code);
}

/** Quotes the name of a field or column. Unlike a value, it is not private, so it is shown whole. */
export function quoteName(name: string): string {
  return JSON.stringify(name);
}
