// A member's head is the bytes before its value: `,"name":`. For a name that recurs they are packed
// once, and copied eight at a time.
import { CLOSE_BRACE, DOLLAR, OPEN_BRACE } from '../characters.js';
import { RESERVED_NAME } from '../tags/tag.js';
import type { Output } from './output.js';

/** The first 16 bytes of a head are always copied, so most names need no loop. */
const MIN_HEAD_BYTES = 16;

/**
 * This is a class so that all members share one hidden class in V8. Object literals may each get
 * their own (see `newMembers`), and then reading them takes a fifth of a key's time.
 */
export class Member {
  readonly name: string;
  /** The index of the name before sorting, which is also the index of its value. */
  readonly place: number;
  /**
   * The head's bytes once it is packed, eight to a little-endian double. An engine may change the
   * bits of a NaN, but no eight bytes of UTF-8 make a NaN.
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

/** Finishes an object whose members are written from `start` to `end`, each after a comma. */
export function closeObject(
  out: Output,
  start: number,
  end: number,
  lone: Member | undefined,
): number {
  const { bytes } = out.block;
  bytes[start] = OPEN_BRACE;
  let at = end === start ? end + 1 : end;
  // An only member whose name looks like a tag gets one more `$`.
  if (lone !== undefined && bytes[start + 2] === DOLLAR && RESERVED_NAME.test(lone.name)) {
    bytes.copyWithin(start + 3, start + 2, at++);
  }
  bytes[at] = CLOSE_BRACE;
  return at + 1;
}
