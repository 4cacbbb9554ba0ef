// Writes a value's canonical text. `depth` counts the brackets that are open around the value.

import { CLOSE_BRACKET, COLON, COMMA, OPEN_BRACKET } from '../characters.js';
import { classify, isKey } from '../classify.js';
import { Fault, limitFault, symbolFault, unsupported } from '../fault.js';
import { TEXT_MEMBER } from '../key-marks.js';
import { MAX_DEPTH, MAX_TO_JSON_CHAIN } from '../limits.js';
import { hasToJson, type Members, symbolMember } from '../members.js';
import { callToJson, fieldsOfKey } from '../stand-ins.js';
import { writerOf } from '../tags/index.js';
import { closeObject, copyHead, type Member, packHead } from './member.js';
import { writeNumber } from './number.js';
import { type Output, writeRaw, writeString } from './output.js';
import { type Shape, shapeOf } from './shapes.js';

/** A longer head is not kept, because the output's slack has room for only this many bytes. */
const MAX_HEAD_BYTES = 256;

export function writeValue(out: Output, at: number, value: unknown, depth: number): number {
  if (at > out.room) out.reserve(at, 0);
  // The commonest kinds are tested here, for speed. A property test checks that `classify` agrees.
  if (typeof value === 'string') return writeString(out, at, value);
  if (typeof value === 'number') return writeNumber(out, at, value);
  if (value === null || typeof value === 'boolean') return writeWord(out, at, value);
  if (typeof value === 'object' && !hasToJson(value)) {
    if (Array.isArray(value)) return writeArray(out, at, value, depth);
    if (Object.getPrototypeOf(value) === Object.prototype) {
      return writeRecord(out, at, value as Members, depth);
    }
  }
  return writeByKind(out, at, value, depth, 0);
}

export function writeWord(out: Output, at: number, value: boolean | null): number {
  // JSON's words, as big-endian bytes.
  const TRUE = 0x74727565;
  const NULL = 0x6e756c6c;
  const FALS = 0x66616c73;
  const E = 0x65;
  const { view } = out.block;
  view.setInt32(at, value === false ? FALS : value ? TRUE : NULL);
  view.setUint8(at + 4, E);
  return at + (value === false ? 5 : 4);
}

/** `calls` counts the `toJSON` calls that led to `value`. */
function writeByKind(
  out: Output,
  at: number,
  value: unknown,
  depth: number,
  calls: number,
): number {
  const kind = classify(value);
  if (kind === undefined) throw unsupported(value);
  if (typeof kind === 'object') return writerOf(kind)(out, at, value, depth, writeValue);
  if (kind === 'scalar') return writeValue(out, at, value, depth);
  if (kind === 'array') return writeArray(out, at, value as unknown[], depth);
  if (kind === 'record') return writeRecord(out, at, value as Members, depth);
  if (kind === 'key') return writeKey(out, at, value, depth);
  try {
    if (calls === MAX_TO_JSON_CHAIN) throw limitFault('TOO_DEEP');
    return writeByKind(out, at, callToJson(value), depth, calls + 1);
  } catch (thrown) {
    throw Fault.addStep(thrown, value as object);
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
    throw Fault.addStep(thrown, items, i);
  }
  out.block.bytes[at] = CLOSE_BRACKET;
  return at + 1;
}

/** Writes a plain object without a `toJSON`, which may be the clone of a key. */
export function writeRecord(out: Output, at: number, record: Members, depth: number): number {
  if (depth >= MAX_DEPTH) throw limitFault('TOO_DEEP');
  const symbol = symbolMember(record);
  if (symbol !== undefined) throw symbolFault(symbol);
  const names = Object.keys(record);
  if (names[0] === TEXT_MEMBER && classify(record) === 'key')
    return writeKey(out, at, record, depth);
  return writeMembers(out, at, record, shapeOf(names), depth);
}

/** Writes a member's head, `,"name":`. With `keep`, its bytes are stored for the next time. */
function writeHead(out: Output, start: number, member: Member, keep: boolean): number {
  out.block.bytes[start] = COMMA;
  const end = writeValue(out, start + 1, member.name, 0) + 1;
  const { bytes } = out.block;
  bytes[end - 1] = COLON;
  if (keep && end - start <= MAX_HEAD_BYTES) packHead(member, bytes.subarray(start, end));
  return end;
}

function writeMembers(
  out: Output,
  start: number,
  record: Members,
  shape: Shape,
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
      const value = record[member.name];
      if (value === undefined) continue;
      if (member.head === undefined) at = writeHead(out, at, member, shape.recurs);
      else at = copyHead(out, at, member);
      // Most values are strings, so testing for one here saves a call.
      if (typeof value === 'string' && at <= out.room) at = writeString(out, at, value);
      else at = writeValue(out, at, value, depth + 1);
      count++;
      last = i;
    }
  } catch (thrown) {
    throw Fault.addStep(thrown, record, members[i].name);
  }
  return closeObject(out, start, at, count === 1 ? members[last] : undefined);
}

function writeKey(out: Output, at: number, key: unknown, depth: number): number {
  // Each level of nesting takes two characters, so a short text can be copied without counting levels.
  if (isKey(key) && (depth === 0 || depth + key.canonical.length / 2 <= MAX_DEPTH)) {
    return writeRaw(out, at, key.canonical);
  }
  return writeRecord(out, at, fieldsOfKey(key), depth);
}
