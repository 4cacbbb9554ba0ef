// Keys that a definition makes of rows. As in row-keys.ts, only the values are written.
import { COMMA } from '../canonical/characters.js';
import { Fault } from '../canonical/fault.js';
import { type Members, newMembers, setMember } from '../canonical/members.js';
import { valueOfText } from '../canonical/read/value.js';
import type { Writer } from '../canonical/write/output.js';
import { writeValue } from '../canonical/write/value.js';
import { type AnyDefinition, ROW_FIELDS, type RowFields } from '../declaration/definition-mark.js';
import { KeyError } from '../errors.js';
import type { KeySpelling } from './key-index.js';

/**
 * Refuses a schema: it may transform a key again on each read, and then a map would lose its own
 * keys.
 */
export function rowFieldsOf(definition: AnyDefinition): RowFields {
  const fields = definition[ROW_FIELDS];
  if (fields?.names.length) return fields;
  const message =
    'The definition must declare at least one field, by types or by names. For a schema, pass a function: (row) => Key.from(row).';
  throw new KeyError('INVALID_ARGUMENT', message);
}

/** An optional field is never `null` in a key, so `null` can stand for its absence. */
export function definedWriter({ names, read }: RowFields): Writer<unknown> {
  return (out, _at, row) => {
    const values = read(row);
    let at = 0;
    let i = 0;
    try {
      for (; i < values.length; i++) {
        at = writeValue(out, at, values[i] ?? null, 1);
        out.block.bytes[at++] = COMMA;
      }
    } catch (thrown) {
      throw Fault.addStep(thrown, row as object, names[i]);
    }
    return at;
  };
}

export function definedSpelling(fields: RowFields): KeySpelling {
  const { names, optional } = fields;
  const places = [...names].sort().map((name) => names.indexOf(name));
  function read(text: string): Members {
    const values = valueOfText(`[${text.slice(0, -1)}]`) as unknown[];
    const key = newMembers();
    for (const i of places)
      if (values[i] !== null || !optional[i]) setMember(key, names[i], values[i]);
    return key;
  }
  return { write: definedWriter(fields), read };
}
