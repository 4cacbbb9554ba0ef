import { Block, type Bytes } from './block.js';
import * as buffer from './buffer.js';
import { SHORT_TEXT, textOfUnits } from './code-units.js';
import { ifWorkingLater } from './platform.js';

// V8 folds a module's own constant into the code, but reads an import again at every use.
const latin1Slice = buffer.latin1Slice;
const ucs2Slice = buffer.ucs2Slice;

type Encoder = InstanceType<typeof TextEncoder>;
type Decoder = InstanceType<typeof TextDecoder>;

const REPLACEMENT = 0xfffd;
const CHUNK_UNITS = 2048;
/** Below this length, a call of TextEncoder costs more than the whole loop. */
const ENCODER_MIN_UNITS = 32;

/** A byte-order mark, and characters of one to four bytes. */
const UTF8_SAMPLE = '\ufeff\0\xe9\u5b57\ud83d\ude00';

const findEncoder = /* @__PURE__ */ ifWorkingLater(() => new TextEncoder(), encoderWorks);
const findDecoder = /* @__PURE__ */ ifWorkingLater(
  () => new TextDecoder('utf-8', { ignoreBOM: true }),
  decoderWorks,
);
const findStrictDecoder = /* @__PURE__ */ ifWorkingLater(
  () => new TextDecoder('utf-8', { ignoreBOM: true, fatal: true }),
  (decoder) => decoderWorks(decoder) && isStrict(decoder),
);

const units = /* @__PURE__ */ new Uint16Array(CHUNK_UNITS + 1);
const unitBytes = /* @__PURE__ */ new Uint8Array(units.buffer);

export const LITTLE_ENDIAN = /* @__PURE__ */ new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** With the `u` flag, a surrogate pair counts as one code point, so only a lone surrogate matches. */
export const LONE_SURROGATE = /[\ud800-\udfff]/u;

export function isSurrogate(code: number): boolean {
  return code >>> 11 === 0xd800 >>> 11;
}

/** Writes a code point of U+0080 or above, and returns the position after it. */
export function writeCodePoint(bytes: Uint8Array, at: number, code: number): number {
  if (code < 0x800) {
    bytes[at++] = 0xc0 | (code >> 6);
  } else {
    if (code < 0x10000) {
      bytes[at++] = 0xe0 | (code >> 12);
    } else {
      bytes[at++] = 0xf0 | (code >> 18);
      bytes[at++] = 0x80 | ((code >> 12) & 0x3f);
    }
    bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
  }
  bytes[at] = 0x80 | (code & 0x3f);
  return at + 1;
}

function writeByLoop(bytes: Uint8Array, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) {
    let code = text.charCodeAt(i);
    if (code < 0x80) {
      bytes[at++] = code;
      continue;
    }
    if (isSurrogate(code)) {
      code = text.codePointAt(i) as number;
      if (code > 0xffff) i++;
      else code = REPLACEMENT;
    }
    at = writeCodePoint(bytes, at, code);
  }
  return at;
}

function encoderWorks(encoder: Encoder): boolean {
  // Engines store a string of only Latin-1 in another way, and encode it with other code.
  return [UTF8_SAMPLE, '\xe9', '\ud83d'].every((text) => {
    const ours = new Uint8Array(16);
    const theirs = new Uint8Array(16);
    const end = 1 + encoder.encodeInto(text, theirs.subarray(1)).written;
    return end === writeByLoop(ours, 1, text) && ours.join() === theirs.join();
  });
}

/**
 * Writes `text` at `at`, where there must be room for its bytes, and returns the position after
 * it. A lone surrogate becomes U+FFFD.
 */
export function writeUtf8(bytes: Uint8Array, at: number, text: string): number {
  if (text.length >= ENCODER_MIN_UNITS) {
    const result = findEncoder()?.encodeInto(text, bytes.subarray(at));
    if (result?.read === text.length) return at + result.written;
  }
  return writeByLoop(bytes, at, text);
}

export function utf8Encode(text: string): Uint8Array {
  const bytes = new Uint8Array(utf8Length(text));
  writeUtf8(bytes, 0, text);
  return bytes;
}

export function utf8Length(text: string): number {
  let length = text.length;
  for (let i = 0; i < text.length; i++) {
    if (text.charCodeAt(i) < 0x80) continue;
    const code = text.codePointAt(i) as number;
    length += code < 0x800 ? 1 : 2;
    if (code > 0xffff) i++;
  }
  return length;
}

function decoderWorks(decoder: Decoder): boolean {
  const bytes = new Uint8Array(16);
  return decoder.decode(bytes.subarray(1, writeByLoop(bytes, 1, UTF8_SAMPLE))) === UTF8_SAMPLE;
}

function takeUnits(count: number): string {
  if (ucs2Slice && LITTLE_ENDIAN) return ucs2Slice.call(unitBytes, 0, 2 * count);
  return textOfUnits(units, 0, count);
}

/**
 * The text of bytes that are known to be UTF-8; other bytes give some wrong text. Three more bytes
 * must follow them. The loop is there because Node's own decoder takes twice as long on a short
 * text that is not ASCII.
 */
export function readUtf8(
  { bytes, view }: Bytes,
  start: number,
  end: number,
  ascii: boolean,
): string {
  if (ascii && latin1Slice) return latin1Slice.call(bytes, start, end);
  if (end - start < SHORT_TEXT) {
    if (ascii) return textOfUnits(bytes, start, end);
  } else if (!ucs2Slice) {
    const decoder = findDecoder();
    if (decoder) return decoder.decode(bytes.subarray(start, end));
  }
  let text = '';
  for (let at = start; at < end; ) {
    const stop = Math.min(end, at + CHUNK_UNITS);
    let count = 0;
    while (at < stop) {
      const word = view.getInt32(at);
      if ((word & 0x80808080) === 0 && at + 4 <= stop) {
        units[count] = word >> 24;
        units[count + 1] = (word >> 16) & 0x7f;
        units[count + 2] = (word >> 8) & 0x7f;
        units[count + 3] = word & 0x7f;
        count += 4;
        at += 4;
      } else if (word >= 0) {
        units[count++] = word >> 24;
        at += 1;
      } else if ((word & 0x20000000) === 0) {
        units[count++] = ((word >> 18) & 0x7c0) | ((word >> 16) & 0x3f);
        at += 2;
      } else if ((word & 0x10000000) === 0) {
        units[count++] = ((word >> 12) & 0xf000) | ((word >> 10) & 0xfc0) | ((word >> 8) & 0x3f);
        at += 3;
      } else {
        const high = ((word >> 16) & 0x700) | ((word >> 14) & 0xfc) | ((word >> 12) & 0x03);
        units[count++] = 0xd800 | (high - 0x40);
        units[count++] = 0xdc00 | ((word >> 2) & 0x3c0) | (word & 0x3f);
        at += 4;
      }
    }
    text += takeUnits(count);
  }
  return text;
}

/**
 * Whether a decoder refuses bytes that are overlong, a surrogate, past U+10FFFF, cut short or
 * stray.
 */
function isStrict(candidate: Decoder): boolean {
  const invalid = [
    [0xc0, 0xaf],
    [0xed, 0xa0, 0x80],
    [0xf4, 0x90, 0x80, 0x80],
    [0xc3],
    [0xc3, 0x41],
    [0x80],
  ];
  return invalid.every((bytes) => tryDecode(candidate, Uint8Array.from(bytes)) === undefined);
}

function tryDecode(strict: Decoder, bytes: Uint8Array): string | undefined {
  try {
    return strict.decode(bytes);
  } catch {
    return undefined;
  }
}

/** The text of `bytes`, or `undefined` if they are not UTF-8. */
export function utf8Decode(bytes: Uint8Array): string | undefined {
  const decoder = findStrictDecoder();
  if (decoder) return tryDecode(decoder, bytes);
  const block = new Block(bytes.length + 3);
  block.bytes.set(bytes);
  const text = readUtf8(block, 0, bytes.length, false);
  const again = utf8Encode(text);
  return again.length === bytes.length && again.every((byte, i) => byte === bytes[i])
    ? text
    : undefined;
}
