// A member's head is the bytes before its value: `,"name":`. For a name that recurs they are packed
// once, and copied eight at a time.
import type { Output } from './output.js';

/** Two doubles of a head are always written, which spares most names a loop. */
const MIN_HEAD_BYTES = 16;

/**
 * This is a class because of the limit on hidden classes that `newMembers` describes. As literals,
 * the members could each get one of their own, which makes reading them a fifth of a key's time.
 */
export class Member {
  readonly name: string;
  /** The place of the name as it was given, and so of its value. */
  readonly place: number;
  /**
   * Once packed, eight bytes to a little-endian double. No eight bytes of UTF-8 spell a NaN, the one
   * double whose bits an engine may change.
   */
  head: number[] | undefined;
  headBytes = 0;
  ascii = true;

  constructor(name: string, place: number) {
    this.name = name;
    this.place = place;
  }
}

/** Up to this many names, an insertion sort is faster than `Array.prototype.sort`. */
const MAX_INSERTION_SORT = 16;

/** The members of distinct names, in canonical order. */
export function sortedMembers(names: readonly string[]): Member[] {
  const members = names.map((name, place) => new Member(name, place));
  if (members.length > MAX_INSERTION_SORT)
    return members.sort((a, b) => (a.name < b.name ? -1 : 1));
  for (let i = 1; i < members.length; i++) {
    const member = members[i];
    let to = i;
    for (; to > 0 && members[to - 1].name > member.name; to--) members[to] = members[to - 1];
    members[to] = member;
  }
  return members;
}

export function packHead(member: Member, bytes: Uint8Array): void {
  const padded = new Uint8Array(Math.max(MIN_HEAD_BYTES, (bytes.length + 7) & ~7));
  padded.set(bytes);
  const view = new DataView(padded.buffer);
  member.head = [];
  for (let at = 0; at < padded.length; at += 8) member.head.push(view.getFloat64(at, true));
  member.headBytes = bytes.length;
  member.ascii = bytes.every((byte) => byte < 0x80);
}

/** Writes a packed head, for which there must be room. */
export function copyHead(out: Output, at: number, member: Member): number {
  const head = member.head as number[];
  const { view } = out.block;
  view.setFloat64(at, head[0], true);
  view.setFloat64(at + 8, head[1], true);
  for (let n = 2; n < head.length; n++) view.setFloat64(at + 8 * n, head[n], true);
  if (!member.ascii) out.ascii = false;
  return at + member.headBytes;
}
