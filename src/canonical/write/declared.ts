// Writes the fields of a key whose names are known in advance, so that their order and their bytes
// are worked out once.
import { utf8Encode } from '../../codec/utf8.js';
import { CLOSE_BRACE } from '../characters.js';
import { Fault } from '../fault.js';
import type { Members } from '../members.js';
import { RESERVED_NAME } from '../tags/tag.js';
import { copyHead, type Member, packHead, sortedMembers } from './member.js';
import { writeNumber } from './number.js';
import { type Output, writeString } from './output.js';
import { asText, withWrittenValue } from './scratch.js';
import { writeValue } from './value.js';

export const INCOMPLETE = -1;

/** A list of distinct names in canonical order, ready to be written. The first head starts with `{`. */
export type Declaration = readonly Member[];

export function declareNames(names: readonly string[]): Declaration {
  const members = sortedMembers(names);
  for (const [position, member] of members.entries()) {
    const { name } = member;
    const written = names.length === 1 && RESERVED_NAME.test(name) ? `$${name}` : name;
    packHead(
      member,
      utf8Encode(`${position === 0 ? '{' : ','}${withWrittenValue(written, asText)}:`),
    );
  }
  return members;
}

/**
 * Writes the canonical text of the object that has only the declared fields of `row`. A caller who
 * has read their `values` gives them in the declared order. It returns INCOMPLETE as soon as a field
 * is `undefined`.
 */
export function writeDeclared(
  out: Output,
  members: Declaration,
  row: Members,
  values: readonly unknown[] | undefined,
): number {
  if (members.length === 0) return writeValue(out, 0, {}, 0);
  let at = 0;
  let i = 0;
  try {
    for (; i < members.length; i++) {
      const member = members[i];
      const value = values === undefined ? row[member.name] : values[member.place];
      if (value === undefined) return INCOMPLETE;
      if (at + member.headBytes > out.room) out.reserve(at, member.headBytes);
      at = copyHead(out, at, member);
      if (typeof value === 'string') at = writeString(out, at, value);
      else if (typeof value === 'number') at = writeNumber(out, at, value);
      else at = writeValue(out, at, value, 1);
    }
  } catch (thrown) {
    throw Fault.addStep(thrown, row, members[i].name);
  }
  out.block.bytes[at] = CLOSE_BRACE;
  return at + 1;
}
