// Writes a value's canonical text. `depth` counts the brackets that are open around the value.
import { toBase64url } from '../../codec/base64url.js';
import { CHARACTERS } from '../characters.js';
import { type HasToJson, hasToJson, isBytes, isDate, isKey, isMap, isSet } from '../classify.js';
import { Fault, limitFault, symbolFault, unsupported } from '../fault.js';
import { MAX_BYTES, MAX_DEPTH } from '../limits.js';
import { isPlainObject, type Members, symbolMember } from '../members.js';
import { equalMapKeys, RESERVED_NAME, valueOfText } from '../read/value.js';
import { writeNumber } from './number.js';
import { type Output, writeRaw, writeString } from './output.js';
import { type Member, type Shape, shapeOf } from './shapes.js';

const { CLOSE_BRACE, CLOSE_BRACKET, COLON, COMMA, DOLLAR, OPEN_BRACE, OPEN_BRACKET } = CHARACTERS;

/** A longer name is written anew each time; the output's slack allows for this many bytes. */
const MAX_HEAD_BYTES = 256;
/** A head takes two doubles at least, which spares most names a loop. */
const MIN_HEAD_BYTES = 16;
const MAX_TO_JSON_CHAIN = 8;
// JSON's words, as big-endian bytes.
const TRUE = 0x74727565;
const NULL = 0x6e756c6c;
const FALS = 0x66616c73;
const E = 0x65;

export function writeValue(out: Output, at: number, value: unknown, depth: number): number {
  if (at > out.room) out.reserve(at, 0);
  if (typeof value === 'string') return writeString(out, at, value);
  if (typeof value === 'number') return writeNumber(out, at, value);
  if (value === null || typeof value === 'boolean') return writeWord(out, at, value);
  if (typeof value === 'object') return writeObject(out, at, value, depth, 0);
  if (typeof value === 'bigint') return writeTag(out, at, 'bigint', `"${value}"`, depth);
  throw unsupported(value);
}

function writeWord(out: Output, at: number, value: boolean | null): number {
  const { view } = out.block;
  view.setInt32(at, value === false ? FALS : value ? TRUE : NULL);
  view.setUint8(at + 4, E);
  return at + (value === false ? 5 : 4);
}

function writeObject(out: Output, at: number, value: object, depth: number, calls: number): number {
  const converts = hasToJson(value);
  if (Array.isArray(value)) {
    if (!converts) return writeArray(out, at, value, depth);
  } else if (isPlainObject(value)) {
    if (!converts) return writeRecord(out, at, value, depth);
  } else {
    if (isKey(value)) return writeKey(out, at, value.canonical, depth);
    if (isDate(value)) return writeDate(out, at, value, depth);
    if (isBytes(value)) return writeBytes(out, at, value, depth);
    if (isSet(value)) return writeSet(out, at, value, depth);
    if (isMap(value)) return writeMap(out, at, value, depth);
    if (!converts) throw unsupported(value);
  }
  return writeConverted(out, at, value as HasToJson, depth, calls);
}

function writeConverted(out: Output, at: number, value: HasToJson, depth: number, calls: number) {
  try {
    if (calls === MAX_TO_JSON_CHAIN) throw limitFault('TOO_DEEP');
    const json = value.toJSON();
    if (typeof json !== 'object' || json === null) return writeValue(out, at, json, depth);
    return writeObject(out, at, json, depth, calls + 1);
  } catch (thrown) {
    throw Fault.within(thrown, value);
  }
}

function writeArray(out: Output, at: number, items: unknown[], depth: number): number {
  if (depth >= MAX_DEPTH) throw limitFault('TOO_DEEP');
  let i = 0;
  try {
    out.block.bytes[at++] = OPEN_BRACKET;
    for (; i < items.length; i++) {
      if (i > 0) out.block.bytes[at++] = COMMA;
      at = writeValue(out, at, items[i], depth + 1);
    }
  } catch (thrown) {
    throw Fault.within(thrown, items, i);
  }
  out.block.bytes[at] = CLOSE_BRACKET;
  return at + 1;
}

export function writeRecord(out: Output, at: number, record: Members, depth: number): number {
  if (depth >= MAX_DEPTH) throw limitFault('TOO_DEEP');
  const symbol = symbolMember(record);
  if (symbol !== undefined) throw symbolFault(symbol);
  return writeMembers(out, at, record, shapeOf(Object.keys(record)), undefined, depth);
}

function writeHead(out: Output, start: number, member: Member, keep: boolean): number {
  out.block.bytes[start] = COMMA;
  const end = writeValue(out, start + 1, member.name, 0) + 1;
  const { bytes, view } = out.block;
  bytes[end - 1] = COLON;
  if (keep && end - start <= MAX_HEAD_BYTES) {
    bytes.fill(0, end, end + MIN_HEAD_BYTES);
    member.headBytes = end - start;
    member.ascii = bytes.subarray(start, end).every((byte) => byte < 0x80);
    member.head = [];
    for (let at = 0; at < Math.max(MIN_HEAD_BYTES, end - start); at += 8) {
      member.head.push(view.getFloat64(start + at, true));
    }
  }
  return end;
}

/** Writes the members of `record`. A caller who has read the `values` gives them in shape order. */
export function writeMembers(
  out: Output,
  start: number,
  record: Members,
  shape: Shape,
  values: readonly unknown[] | undefined,
  depth: number,
): number {
  const { members } = shape;
  let at = start;
  let count = 0;
  let last = 0;
  let i = 0;
  try {
    for (; i < members.length; i++) {
      const member = members[i];
      const value = values === undefined ? record[member.name] : values[member.index];
      if (value === undefined) continue;
      const { head } = member;
      if (head === undefined) {
        at = writeHead(out, at, member, shape.recurs);
      } else {
        const { view } = out.block;
        view.setFloat64(at, head[0], true);
        view.setFloat64(at + 8, head[1], true);
        for (let n = 2; n < head.length; n++) view.setFloat64(at + 8 * n, head[n], true);
        at += member.headBytes;
        if (!member.ascii) out.ascii = false;
      }
      // Most values are strings, and save a call here.
      if (typeof value === 'string' && at <= out.room) at = writeString(out, at, value);
      else at = writeValue(out, at, value, depth + 1);
      count++;
      last = i;
    }
  } catch (thrown) {
    throw Fault.within(thrown, record, members[i].name);
  }
  const { bytes } = out.block;
  // Every member starts with a comma; the first one's becomes the brace.
  bytes[start] = OPEN_BRACE;
  if (count === 0) at++;
  if (count === 1 && bytes[start + 2] === DOLLAR && RESERVED_NAME.test(members[last].name)) {
    bytes.copyWithin(start + 3, start + 2, at++);
  }
  bytes[at] = CLOSE_BRACE;
  return at + 1;
}

function writeKey(out: Output, at: number, text: string, depth: number): number {
  // A level takes two brackets, so a short text cannot be too deep.
  if (depth === 0 || depth + text.length / 2 <= MAX_DEPTH) return writeRaw(out, at, text);
  return writeValue(out, at, valueOfText(text), depth);
}

/** `depth` is that of the innermost bracket of the tag. */
function writeTag(out: Output, at: number, kind: string, content: string, depth: number): number {
  if (depth >= MAX_DEPTH) throw limitFault('TOO_DEEP');
  return writeRaw(out, at, `{"$:${kind}":${content}}`);
}

function writeDate(out: Output, at: number, date: Date, depth: number): number {
  if (Number.isNaN(Date.prototype.getTime.call(date))) throw unsupported(date);
  return writeTag(out, at, 'date', `"${Date.prototype.toISOString.call(date)}"`, depth);
}

function writeBytes(out: Output, at: number, bytes: Uint8Array, depth: number): number {
  if (at + bytes.length > MAX_BYTES) throw limitFault('TOO_LARGE');
  return writeTag(out, at, 'bytes', `"${toBase64url(bytes)}"`, depth);
}

// The members of a Set or Map are first written as they come, so that they count toward the size
// at once, and then written over in order.

function writeSet(out: Output, start: number, set: Set<unknown>, depth: number): number {
  if (depth + 1 >= MAX_DEPTH) throw limitFault('TOO_DEEP');
  const texts = new Set<string>();
  let at = start;
  let index = 0;
  try {
    for (const member of set) {
      const end = writeValue(out, at, member, depth + 2);
      if (texts.size < texts.add(out.read(at, end)).size) at = end;
      else out.dropped += end - at;
      // Equal members nested in equal members make little text, and endless work.
      if (out.dropped > MAX_BYTES) throw limitFault('TOO_LARGE');
      index++;
    }
  } catch (thrown) {
    throw Fault.within(thrown, set, index);
  }
  return writeTag(out, start, 'set', `[${[...texts].sort().join()}]`, depth + 1);
}

function writeMap(out: Output, start: number, map: Map<unknown, unknown>, depth: number): number {
  const entries = new Map<string, string>();
  let at = start;
  let index = 0;
  for (const [key, value] of map) {
    try {
      if (value !== undefined) {
        if (depth + 2 >= MAX_DEPTH) throw limitFault('TOO_DEEP');
        const middle = writeValue(out, at, key, depth + 3);
        const end = writeValue(out, middle, value, depth + 3);
        const name = out.read(at, middle);
        if (entries.has(name)) throw equalMapKeys();
        entries.set(name, out.read(middle, end));
        at = end;
      }
    } catch (thrown) {
      throw Fault.within(thrown, map, typeof key === 'string' ? key : index);
    }
    index++;
  }
  const pairs = [...entries.keys()].sort().map((name) => `[${name},${entries.get(name)}]`);
  return writeTag(out, start, 'map', `[${pairs.join()}]`, depth + 1);
}
