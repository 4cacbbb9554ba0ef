// Writes JSON's scalars as UTF-8. Each function takes the position to write at and returns the
// position after what it wrote, which keeps the position in a register.
import { Block } from '../../codec/block.js';
import { ifWorking } from '../../codec/platform.js';
import { isSurrogate, readUtf8, writeCodePoint, writeUtf8 } from '../../codec/utf8.js';
import { BACKSLASH, QUOTE, SPACE } from '../characters.js';
import { limitFault } from '../fault.js';
import { MAX_BYTES } from '../limits.js';

const MAX_ESCAPE_BYTES = 6;
/**
 * Spare bytes after `room`, so that small writes need no check. They hold the most that is written
 * between two checks: a short string or a number, the closing brackets of every level, and a name.
 */
const SLACK_BYTES = 1024;

/** Writes `source` at a position, and returns the next one. `depth` counts the open brackets. */
export type Writer<Source> = (out: Output, at: number, source: Source, depth: number) => number;

export class Output {
  block: Block;
  room: number;
  /** Whether all that was written is ASCII. */
  ascii = true;
  /** How many bytes were written for repeated members of Sets, and then overwritten. */
  dropped = 0;

  constructor(room: number) {
    this.block = new Block(room + SLACK_BYTES);
    this.room = room;
  }

  reserve(at: number, size: number): void {
    if (at + size <= this.room) return;
    if (at > MAX_BYTES) throw limitFault('TOO_LARGE');
    const written = this.block.bytes.subarray(0, at);
    this.room = Math.max(at + size, Math.min(2 * this.room, MAX_BYTES));
    this.block = new Block(this.room + SLACK_BYTES);
    this.block.bytes.set(written);
  }

  read(start: number, end: number): string {
    return readUtf8(this.block, start, end, this.ascii);
  }
}

/** Writes a few ASCII characters as they are. */
export function writeAscii(out: Output, at: number, text: string): number {
  const { bytes } = out.block;
  for (let i = 0; i < text.length; i++) bytes[at++] = text.charCodeAt(i);
  return at;
}

/** Writes text of any length as it is. */
export function writeRaw(out: Output, at: number, text: string): number {
  if (at + text.length > MAX_BYTES) throw limitFault('TOO_LARGE');
  out.reserve(at, 3 * text.length);
  const end = writeUtf8(out.block.bytes, at, text);
  if (end - at !== text.length) out.ascii = false;
  return end;
}

/** Whether the bytes hold a control character, a quote or a backslash; it tests four at a time. */
function needsEscapes(view: DataView, start: number, end: number): boolean {
  view.setInt32(end, 0x20202020);
  let borrows = 0;
  for (let at = start; at < end; at += 4) {
    const word = view.getInt32(at, true);
    const quotes = (word ^ 0x22222222) - 0x01010101;
    const backslashes = (word ^ 0x5c5c5c5c) - 0x01010101;
    borrows |= ((word - 0x20202020) | quotes | backslashes) & ~word;
  }
  return (borrows & 0x80808080) !== 0;
}

/** Writes `text` from code unit `start` on, and the closing quote. */
function writeEscaping(out: Output, at: number, text: string, start: number): number {
  const { bytes } = out.block;
  // `writeString` says why `charCodeAt` is called through the prototype.
  const { length } = text;
  let { ascii } = out;
  for (let i = start; i < length; i++) {
    let code = String.prototype.charCodeAt.call(text, i);
    if (code < 0x80) {
      if (code >= SPACE && code !== QUOTE && code !== BACKSLASH) bytes[at++] = code;
      else at = writeEscape(out, at, code);
      continue;
    }
    if (isSurrogate(code)) {
      const low = i + 1 < length ? String.prototype.charCodeAt.call(text, i + 1) : 0;
      if (code >= 0xdc00 || low >> 10 !== 0xdc00 >> 10) {
        at = writeEscape(out, at, code);
        continue;
      }
      code = 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff);
      i++;
    }
    ascii = false;
    at = writeCodePoint(bytes, at, code);
  }
  out.ascii = ascii;
  bytes[at] = QUOTE;
  return at + 1;
}

/** At each control character's code, the letter of its short escape, or `u` if it has none. */
const ESCAPE_LETTERS = 'uuuuuuuubtnufr';

function writeEscape(out: Output, at: number, code: number): number {
  const { bytes } = out.block;
  bytes[at] = BACKSLASH;
  if (code === QUOTE || code === BACKSLASH) {
    bytes[at + 1] = code;
    return at + 2;
  }
  const letter = code < ESCAPE_LETTERS.length ? ESCAPE_LETTERS[code] : 'u';
  return writeAscii(
    out,
    at + 1,
    letter === 'u' ? `u${code.toString(16).padStart(4, '0')}` : letter,
  );
}

const isWellFormed = /* @__PURE__ */ ifWorking(
  () => (String.prototype as { isWellFormed?(): boolean }).isWellFormed,
  (test) =>
    `${['é😀', 'é\ud83d', '\ude00é'].map((text) => test?.call(text))}` === 'true,false,false',
);

function writeLongString(out: Output, at: number, text: string): number {
  const end = writeRaw(out, at, text);
  const wellFormed = end - at === text.length || isWellFormed?.call(text);
  if (wellFormed && !needsEscapes(out.block.view, at, end)) {
    out.block.bytes[end] = QUOTE;
    return end + 1;
  }
  out.reserve(at, MAX_ESCAPE_BYTES * text.length);
  return writeEscaping(out, at, text, 0);
}

export function writeString(out: Output, at: number, text: string): number {
  // Above this length, the platform's encoder and a scan are faster than a loop over code units.
  const LONG_STRING = 64;
  const { bytes } = out.block;
  const { length } = text;
  bytes[at++] = QUOTE;
  if (length > LONG_STRING) return writeLongString(out, at, text);
  for (let i = 0; i < length; i++) {
    // V8 stores strings in many ways. Once it has seen five kinds here, it looks up the method
    // `text.charCodeAt` again for each character. A call through the prototype avoids that.
    const code = String.prototype.charCodeAt.call(text, i);
    if (code < SPACE || code >= 0x80 || code === QUOTE || code === BACKSLASH) {
      return writeEscaping(out, at + i, text, i);
    }
    bytes[at + i] = code;
  }
  bytes[at + length] = QUOTE;
  return at + length + 1;
}
