// Writes the values of known fields as the canonical object. The order and the bytes of their names
// are worked out once.
import { utf8Encode } from '../../codec/utf8.js';
import type { Members } from '../members.js';
import { DECLINED, inField, type KnownField, writeField } from './known-field.js';
import { closeObject, copyHead, type Member, packHead, sortedMembers } from './member.js';
import { type Output, writeString } from './output.js';
import { asText, withWrittenValue } from './scratch.js';

/** The members of these fields in canonical order, each with its head packed. */
export function packedMembers(fields: readonly KnownField[]): Member[] {
  const members = sortedMembers(fields.map(({ name }) => name));
  for (const member of members) {
    packHead(member, utf8Encode(`,${withWrittenValue(member.name, asText)}:`));
  }
  return members;
}

/**
 * It returns DECLINED as soon as a field with no type is missing. `row` may hold only the values of
 * `original`, which an error needs in order to find a cycle.
 */
export function writeDeclared(
  out: Output,
  members: readonly Member[],
  fields: readonly KnownField[],
  row: Members,
  original: object,
): number {
  let at = 0;
  let count = 0;
  let last = 0;
  let i = 0;
  try {
    for (; i < members.length; i++) {
      const member = members[i];
      if (at + member.headBytes > out.room) out.reserve(at, member.headBytes);
      const start = copyHead(out, at, member);
      const field = fields[member.place];
      const given = field.find(row);
      // Most values are strings with no type, so testing for one here saves a call.
      const isText = typeof given === 'string' && field.reader === undefined;
      const end = isText ? writeString(out, start, given) : writeField(out, start, field, given);
      if (end === DECLINED) return end;
      // The next head overwrites that of a field which is left out.
      if (end === start) continue;
      at = end;
      count++;
      last = i;
    }
  } catch (thrown) {
    throw inField(thrown, fields[members[i].place], original);
  }
  return closeObject(out, 0, at, count === 1 ? members[last] : undefined);
}
