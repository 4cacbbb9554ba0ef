// The value of a JSON text can take fifty times the memory of the text. So a text that is too
// large for a key is refused before it is read.
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from '../characters.js';
import { MAX_BYTES, MAX_DEPTH, pastLimit } from '../limits.js';

const NUMBER_CHARACTERS = '0123456789.+-eE';
const UNICODE_ESCAPE = '\\u0000';
const SET_START = /\{\s*"\$:set"\s*:\s*\[/y;
const SET_END = /\]\s*\}/y;
/** A JavaScript Set drops a repeated string, number or bigint by itself, so only objects repeat. */
const OBJECT_START = /^(\[|\{(?!\s*"\$:bigint"))/;
/** How many different members of a set are remembered, to know them when they come again. */
const MAX_REMEMBERED = 1024;

/** A set whose end the scan has not reached. Sizes are the least that the canonical text can have. */
interface OpenSet {
  /** The number of open brackets around a member. */
  readonly depth: number;
  readonly bytesBefore: number;
  readonly seen: Set<string>;
  memberStart: number;
  largestMember: number;
  allMembers: number;
}

function matchesAt(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(text);
}

/**
 * Throws if the canonical text is sure to be too large. With `tags`, a set counts as its largest
 * member, because the others may repeat it. Repeats have a limit of their own, and those that are
 * spelt alike are counted here.
 */
export function checkJsonSize(json: string, tags = false): void {
  if (json.length <= MAX_BYTES) return;
  const sets: OpenSet[] = [];
  let set: OpenSet | undefined;
  let [bytes, repeated, total, depth] = [0, 0, 0, 0];
  let inString = false;
  let inNumber = false;
  for (let at = 0; at < json.length; at++) {
    const code = json.charCodeAt(at);
    const followsNumber = inNumber;
    if (code === QUOTE) inString = !inString;
    else if (code === BACKSLASH) at += json[at + 1] === 'u' ? UNICODE_ESCAPE.length - 1 : 1;
    inNumber = !inString && NUMBER_CHARACTERS.includes(json[at]);
    // White space may go, and a number or an escape may become one byte.
    if (!inString && (code <= SPACE || (inNumber && followsNumber))) continue;
    if (++bytes > MAX_BYTES || ++total > 2 * MAX_BYTES || repeated > MAX_BYTES) {
      throw pastLimit('TOO_LARGE');
    }
    if (inString || !tags) continue;

    if (set?.depth === depth && (code === COMMA || code === CLOSE_BRACKET)) {
      const size = bytes - set.bytesBefore - 1;
      const member = json.slice(set.memberStart, at).trim();
      if (set.seen.has(member)) repeated += OBJECT_START.test(member) ? size : 0;
      else if (set.seen.size < MAX_REMEMBERED) set.seen.add(member);
      set.largestMember = Math.max(set.largestMember, size);
      set.allMembers += size + 1;
      set.memberStart = at + 1;
      bytes = set.bytesBefore;
      if (code === CLOSE_BRACKET) {
        // An object that has more members than "$:set" is no set.
        bytes += matchesAt(SET_END, json, at) ? set.largestMember : set.allMembers;
        set = sets.pop();
      }
    }
    if (code === CLOSE_BRACE || code === CLOSE_BRACKET) depth--;
    else if (code === OPEN_BRACE || code === OPEN_BRACKET) depth++;
    if (code === OPEN_BRACE && depth < MAX_DEPTH && matchesAt(SET_START, json, at)) {
      if (set) sets.push(set);
      const memberStart = SET_START.lastIndex;
      set = {
        depth: ++depth,
        bytesBefore: bytes,
        seen: new Set(),
        memberStart,
        largestMember: 0,
        allMembers: 0,
      };
      at = memberStart - 1;
    }
  }
}
