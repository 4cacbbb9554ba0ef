// Writes the values of known fields alone, each with a comma after it, as the key of a table. That
// is about half as much to write, hash, store and compare as the canonical object. Two rows have
// equal bytes exactly when they have one key, and no canonical text ends with a comma.
import { COMMA } from '../characters.js';
import type { Members } from '../members.js';
import { DECLINED, inField, type KnownField, writeField } from './known-field.js';
import { type Output, writeAscii, writeString } from './output.js';

/** The arguments and the result are as in `writeDeclared`. */
export function writeTuple(
  out: Output,
  fields: readonly KnownField[],
  row: Members,
  original: object,
): number {
  let at = 0;
  let i = 0;
  try {
    for (; i < fields.length; i++) {
      if (at > out.room) out.reserve(at, 0);
      const given = fields[i].find(row);
      const isText = typeof given === 'string' && fields[i].reader === undefined;
      const end = isText ? writeString(out, at, given) : writeField(out, at, fields[i], given);
      if (end === DECLINED) return end;
      // A field that a key may leave out is never `null` in a key, so `null` stands for its absence.
      at = end === at ? writeAscii(out, at, 'null') : end;
      out.block.bytes[at++] = COMMA;
    }
  } catch (thrown) {
    throw inField(thrown, fields[i], original);
  }
  return at;
}
