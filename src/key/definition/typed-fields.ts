// Reads and writes the fields of a key that is declared by their types.
import { CLOSE_BRACE, OPEN_BRACE } from '../../canonical/characters.js';
import { equals } from '../../canonical/equal.js';
import { Fault, symbolFault } from '../../canonical/fault.js';
import { isObject, type Members, symbolMember } from '../../canonical/members.js';
import { RESERVED_NAME } from '../../canonical/tags/tag.js';
import { declareNames } from '../../canonical/write/declared.js';
import { copyHead } from '../../canonical/write/member.js';
import { writeNumber } from '../../canonical/write/number.js';
import { type Writer, writeString } from '../../canonical/write/output.js';
import { withWritten } from '../../canonical/write/scratch.js';
import { writeValue } from '../../canonical/write/value.js';
import type { DeclaredField } from '../../declaration/declaration.js';
import { describe, invalidArgument, KeyError, prefixPath } from '../../errors.js';
import { membersOf } from '../fields.js';
import { findGiven, type Source, sourceOf } from './field-source.js';
import { type DefinedFields, unexpectedField } from './named-fields.js';

function anyRow(row: unknown): Members {
  if (isObject(row)) return row as Members;
  throw invalidArgument('A row', 'an object', row);
}

/** Gives the members of a plain object or a key, which may have only the names and columns. */
function exactRow(sources: readonly Source[]): typeof anyRow {
  const known = new Set(sources.flatMap(({ name, column }) => [name, column]));
  return (given) => {
    const row = membersOf(given);
    const symbol = symbolMember(row);
    if (symbol !== undefined) throw symbolFault(symbol).toError();
    for (const name of Object.keys(row)) {
      if (!known.has(name) && row[name] !== undefined) throw unexpectedField([name]);
    }
    return row;
  };
}

function readValues(sources: readonly Source[], row: Members): unknown[] {
  const values = new Array<unknown>(sources.length);
  let i = 0;
  try {
    for (; i < sources.length; i++) values[i] = sources[i].read(findGiven(sources[i], row));
  } catch (error) {
    throw prefixPath([sources[i].name], error);
  }
  return values;
}

/** Writes each field as it reads it. A property test holds this to `readValues`. */
function directWriter(sources: readonly Source[]): Writer<Members> {
  const members = declareNames(sources.map(({ name }) => name));
  return (out, _at, row) => {
    let at = 0;
    let i = 0;
    try {
      for (; i < members.length; i++) {
        const member = members[i];
        const source = sources[member.place];
        const given = findGiven(source, row);
        if (at + member.headBytes > out.room) out.reserve(at, member.headBytes);
        const start = copyHead(out, at, member);
        if (typeof given === 'string' && source.isOwnValue !== undefined) {
          const end = writeString(out, start, given);
          if (source.isOwnValue(out.block.bytes, start + 1, end - 1)) {
            at = end;
            continue;
          }
        }
        const value = source.read(given);
        if (typeof value === 'number') at = writeNumber(out, start, value);
        else if (value !== undefined) at = writeValue(out, start, value, 1);
      }
    } catch (thrown) {
      const { name } = members[i];
      throw prefixPath([name], Fault.addStep(thrown, row, name));
    }
    // The head of any member but the first starts with a comma.
    out.block.bytes[0] = OPEN_BRACE;
    if (at === 0) at++;
    out.block.bytes[at] = CLOSE_BRACE;
    return at + 1;
  };
}

/** With `takesRows` it takes any object. Otherwise it takes a plain object or a key. */
export function typedFields(fields: readonly DeclaredField[], takesRows: boolean): DefinedFields {
  const names = fields.map(({ name }) => name);
  const sources = fields.map((field) => sourceOf(field, names));
  const rowOf = takesRows ? anyRow : exactRow(sources);
  const keyOf = (row: Members) =>
    Object.fromEntries(readValues(sources, row).map((value, i) => [names[i], value]));
  // A reserved name is spelt in another way when it is the only one left, which `writeValue` knows.
  const write: Writer<Members> = names.some((name) => RESERVED_NAME.test(name))
    ? (out, at, row) => writeValue(out, at, keyOf(row), 0)
    : directWriter(sources);
  return {
    write: (row, consume) => withWritten(write, rowOf(row), consume),
    rows: {
      names,
      optional: fields.map(({ optional }) => optional),
      read: (row) => readValues(sources, rowOf(row)),
    },
  };
}

/** Throws for a token that spells a value in another way than the definition would. */
export function refuseSpelling(stored: Members, written: Members): never {
  const name = Object.keys(stored).find(
    (one) => !Object.hasOwn(written, one) || !equals(stored[one], written[one]),
  ) as string;
  const message = `this definition never writes ${describe(stored[name])} here, so the token is of another kind. Read it with CompositeKey.decode.`;
  throw new KeyError('INVALID_FIELD', message, { path: [name] });
}
