// Writes the value of a field that is known in advance, for declared.ts and tuple.ts.
import { prefixPath } from '../../errors.js';
import { Fault } from '../fault.js';
import type { Members } from '../members.js';
import { writeNumber } from './number.js';
import { type Output, writeString } from './output.js';
import { writeValue } from './value.js';

/** What a writer returns in place of a position if it does not take what it was given. */
export const DECLINED = -1;

export interface KnownField {
  readonly name: string;
  /** What the row has for the field. */
  find(row: Members): unknown;
  /** A field with no type has none, and its value is written as it is. */
  readonly reader: ValueReader | undefined;
}

export interface ValueReader {
  /** The value in the key, or `undefined` if the key leaves the field out. */
  read(given: unknown): unknown;
  /** Writes what `read` would give, or returns DECLINED. It may use the slack of the output. */
  writeCommon(out: Output, at: number, given: unknown): number;
}

/** It writes nothing if the key leaves the field out, and declines a missing field with no type. */
export function writeField(
  out: Output,
  at: number,
  { reader }: KnownField,
  given: unknown,
): number {
  let value = given;
  if (reader !== undefined) {
    const end = reader.writeCommon(out, at, value);
    if (end !== DECLINED) return end;
    value = reader.read(value);
  }
  if (typeof value === 'string') return writeString(out, at, value);
  if (typeof value === 'number') return writeNumber(out, at, value);
  if (value !== undefined) return writeValue(out, at, value, 1);
  return reader === undefined ? DECLINED : at;
}

/** For a `catch` around `writeField`: what was thrown, with the field's name before its path. */
export function inField(thrown: unknown, { name, reader }: KnownField, row: object): unknown {
  return Fault.addStep(reader ? prefixPath([name], thrown) : thrown, row, name);
}
