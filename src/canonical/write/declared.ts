// Writes the fields of a key whose names are known in advance, so that their order and their bytes
// are worked out once.
import { utf8Encode } from '../../codec/utf8.js';
import { CLOSE_BRACE, COMMA } from '../characters.js';
import { Fault } from '../fault.js';
import type { Members } from '../members.js';
import { RESERVED_NAME } from '../tags/tag.js';
import { writeNumber } from './number.js';
import { type Output, writeString } from './output.js';
import { asText, formOfValue } from './scratch.js';
import { writeValue } from './value.js';

/** Two doubles of a head are always written, which spares most names a loop. */
const MIN_HEAD_BYTES = 16;

export const INCOMPLETE = -1;

/**
 * This is a class because of the limit on layouts that `newMembers` describes. As literals, the
 * members could each get a layout of their own, which makes reading them a fifth of a key's time.
 */
class DeclaredMember {
  readonly name: string;
  /** The place of the name as it was declared, and so of its value. */
  readonly place: number;
  /**
   * The bytes before the value, `{"name":` or `,"name":`, eight to a little-endian double. No eight
   * bytes of UTF-8 spell a NaN, the one double whose bits an engine may change.
   */
  readonly head: number[] = [];
  readonly headBytes: number;

  constructor(name: string, place: number, head: Uint8Array) {
    this.name = name;
    this.place = place;
    this.headBytes = head.length;
    const padded = new Uint8Array(Math.max(MIN_HEAD_BYTES, (head.length + 7) & ~7));
    padded.set(head);
    const view = new DataView(padded.buffer);
    for (let at = 0; at < padded.length; at += 8) this.head.push(view.getFloat64(at, true));
  }
}

/** A list of distinct names, ready to be written. */
export interface Declaration {
  /** In canonical order. */
  readonly members: readonly DeclaredMember[];
  /** Whether all names are ASCII. */
  readonly ascii: boolean;
}

export function declareNames(names: readonly string[]): Declaration {
  const places = [...names.keys()].sort((a, b) => (names[a] < names[b] ? -1 : 1));
  let ascii = true;
  const members = places.map((place, position) => {
    const name = names[place];
    const written = names.length === 1 && RESERVED_NAME.test(name) ? `$${name}` : name;
    const text = `${position === 0 ? '{' : ','}${formOfValue(written, asText)}:`;
    const bytes = utf8Encode(text);
    ascii &&= bytes.length === text.length;
    return new DeclaredMember(name, place, bytes);
  });
  return { members, ascii };
}

/**
 * Writes the canonical text of the object that has only the declared fields of `row`. A caller who
 * has read their `values` gives them in the declared order. It returns INCOMPLETE as soon as a field
 * is `undefined`.
 */
export function writeDeclared(
  out: Output,
  { members, ascii }: Declaration,
  row: Members,
  values: readonly unknown[] | undefined,
): number {
  if (members.length === 0) return writeValue(out, 0, {}, 0);
  if (!ascii) out.ascii = false;
  let at = 0;
  let i = 0;
  try {
    for (; i < members.length; i++) {
      const { name, place, head, headBytes } = members[i];
      const value = values === undefined ? row[name] : values[place];
      if (value === undefined) return INCOMPLETE;
      if (at + headBytes > out.room) out.reserve(at, headBytes);
      const { view } = out.block;
      view.setFloat64(at, head[0], true);
      view.setFloat64(at + 8, head[1], true);
      for (let n = 2; n < head.length; n++) view.setFloat64(at + 8 * n, head[n], true);
      at += headBytes;
      if (typeof value === 'string') at = writeString(out, at, value);
      else if (typeof value === 'number') at = writeNumber(out, at, value);
      else at = writeValue(out, at, value, 1);
    }
  } catch (thrown) {
    throw Fault.within(thrown, row, members[i].name);
  }
  out.block.bytes[at] = CLOSE_BRACE;
  return at + 1;
}

/**
 * Writes only the values, each followed by a comma. That is no canonical text, but among rows with
 * the same names it is equal exactly when the canonical text is, and there is less of it to hash.
 */
export function writeDeclaredValues(
  out: Output,
  names: readonly string[],
  values: readonly unknown[],
  row: object,
): number {
  let at = 0;
  let i = 0;
  try {
    for (; i < values.length; i++) {
      const value = values[i];
      if (typeof value === 'string' && at <= out.room) at = writeString(out, at, value);
      else at = writeValue(out, at, value, 1);
      out.block.bytes[at++] = COMMA;
    }
  } catch (thrown) {
    throw Fault.within(thrown, row, names[i]);
  }
  return at;
}
