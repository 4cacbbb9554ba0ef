// Keys that are the same named fields of many rows. Only the values are written, each with a comma
// after it, so there is about half as much to write, hash, store and compare. Two rows have equal
// bytes exactly when their fields have one canonical text, and no canonical text ends with a comma.
import { COMMA } from '../canonical/characters.js';
import { Fault } from '../canonical/fault.js';
import {
  isObject,
  isPlainObject,
  type Members,
  newMembers,
  setMember,
} from '../canonical/members.js';
import { valueOfText } from '../canonical/read/value.js';
import { finalValue } from '../canonical/stand-ins.js';
import { writeNumber } from '../canonical/write/number.js';
import { type Output, type Writer, writeString } from '../canonical/write/output.js';
import { sameNames } from '../canonical/write/shapes.js';
import { writeValue } from '../canonical/write/value.js';
import { invalidArgument } from '../errors.js';
import { missingField } from '../key/definition/named-fields.js';
import { fieldOfRow, isDirectName } from '../key/row-field.js';
import type { KeySpelling } from './key-index.js';

/** Writes the values of an object that has all the names. Anything else goes to `writeOther`. */
function valuesWriter(
  names: readonly string[],
  writeOther: (out: Output, other: unknown) => number,
  known: readonly unknown[] = [],
): Writer<unknown> {
  const isDirect = names.map(isDirectName);
  return (out, _at, row) => {
    if (!isObject(row)) return writeOther(out, row);
    let at = 0;
    let i = 0;
    try {
      for (; i < names.length; i++) {
        let value =
          i < known.length ? known[i] : isDirect[i] ? (row as Members)[names[i]] : undefined;
        if (value === undefined) value = fieldOfRow(row, names[i]);
        if (value === undefined) break;
        if (at > out.room) out.reserve(at, 0);
        // Most values are strings or numbers, so testing for them here saves a call.
        if (typeof value === 'string') at = writeString(out, at, value);
        else if (typeof value === 'number') at = writeNumber(out, at, value);
        else at = writeValue(out, at, value, 1);
        out.block.bytes[at++] = COMMA;
      }
    } catch (thrown) {
      throw Fault.addStep(thrown, row, names[i]);
    }
    return i === names.length ? at : writeOther(out, row);
  };
}

/**
 * Writes the key of a row, which must have all the names. A caller who has already read the row's
 * first fields puts their values in `known`, so that no getter runs twice.
 */
export function rowWriter(names: readonly string[], known?: readonly unknown[]): Writer<unknown> {
  return valuesWriter(
    names,
    (_out, row) => {
      if (!isObject(row)) throw invalidArgument('A row', 'an object', row);
      throw missingField(names.filter((name) => fieldOfRow(row, name) === undefined).slice(0, 1));
    },
    known,
  );
}

/** For a map that takes rows as keys, and any other value as a plain KeyMap does. */
export function rowSpelling(names: readonly string[]): KeySpelling {
  const sorted = [...names].sort();
  const places = sorted.map((name) => names.indexOf(name));

  function isKeyOfRow(value: unknown): boolean {
    if (!isPlainObject(value)) return false;
    const defined = Object.keys(value).filter((name) => value[name] !== undefined);
    return sameNames(defined.sort(), sorted);
  }

  const write = valuesWriter(names, (out, other) => {
    // An object without the names may still stand for the key of a row, through its `toJSON`.
    const [final] = finalValue(other);
    return final !== other && isKeyOfRow(final)
      ? write(out, 0, final, 0)
      : writeValue(out, 0, other, 0);
  });

  function read(text: string): Members | undefined {
    if (!text.endsWith(',')) return undefined;
    const values = valueOfText(`[${text.slice(0, -1)}]`) as unknown[];
    const fields = newMembers();
    for (let i = 0; i < sorted.length; i++) setMember(fields, sorted[i], values[places[i]]);
    return fields;
  }

  return { write, read };
}
