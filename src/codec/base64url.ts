import { Block } from './block.js';
import * as buffer from './buffer.js';
import { ifWorking } from './platform.js';
import { readUtf8, utf8Decode, utf8Encode } from './utf8.js';

// V8 folds a module's own constant into the code, but reads an import again at every use.
const base64urlSlice = buffer.base64urlSlice;
const base64urlWrite = buffer.base64urlWrite;

/** What ES2026 adds to Uint8Array. */
interface Base64Bytes {
  toBase64(this: Uint8Array, options: typeof BASE64URL): string;
}

const BASE64URL = { alphabet: 'base64url', omitPadding: true };
// Some polyfills ignore the options, or a view's place in its buffer.
const toBase64 = /* @__PURE__ */ ifWorking(
  () => (Uint8Array.prototype as Uint8Array & Base64Bytes).toBase64,
  (run) => run.call(Uint8Array.of(0, 251, 239, 255, 65).subarray(1), BASE64URL) === '--__QQ',
);

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';
/** Up to this many bytes, the loop is faster than a call of `toBase64` in Chromium. */
const MAX_LOOP_BYTES = 80;
const SPARE_BYTES = 8192;
const FOUR_SPACES = 0x20202020;
const HIGH_BITS = 0x80808080 | 0;

const digitValues = /* @__PURE__ */ Uint8Array.from({ length: 128 }, (_, code) =>
  ALPHABET.indexOf(String.fromCharCode(code)),
);
const spareBytes = /* @__PURE__ */ new Block(SPARE_BYTES);
const spareDigits = /* @__PURE__ */ new Block(SPARE_BYTES);

/** A block of at least `size` bytes. The next call may overwrite it. */
function borrow(spare: Block, size: number): Block {
  return size <= SPARE_BYTES ? spare : new Block(size);
}

/** The first `length` bytes as base64url without padding (RFC 4648, section 5). */
export function toBase64url(bytes: Uint8Array, length = bytes.length): string {
  if (base64urlSlice) return base64urlSlice.call(bytes, 0, length);
  if (toBase64 && length > MAX_LOOP_BYTES)
    return toBase64.call(bytes.subarray(0, length), BASE64URL);
  const count = Math.ceil((length * 4) / 3);
  const block = borrow(spareDigits, count + 3);
  const digits = block.bytes;
  for (let i = 0, at = 0; i < length; ) {
    let bits = bytes[i++] << 16;
    if (i < length) bits |= bytes[i++] << 8;
    if (i < length) bits |= bytes[i++];
    digits[at++] = ALPHABET.charCodeAt(bits >> 18);
    digits[at++] = ALPHABET.charCodeAt((bits >> 12) & 0x3f);
    digits[at++] = ALPHABET.charCodeAt((bits >> 6) & 0x3f);
    digits[at++] = ALPHABET.charCodeAt(bits & 0x3f);
  }
  return readUtf8(block, 0, count, true);
}

/**
 * As {@link decodeByLoop}, but with Buffer's routine where there is one, which is faster on long
 * texts.
 */
function decodeInto(bytes: Uint8Array, text: string): number {
  if (!base64urlWrite) return decodeByLoop(bytes, text);
  try {
    return base64urlWrite.call(bytes, text, 0, bytes.length);
  } catch {
    // Some runtimes throw on stray characters, where Node skips them.
    return 0;
  }
}

/** Decodes into `bytes` and returns their count. Text that is not base64url gives wrong bytes. */
function decodeByLoop(bytes: Uint8Array, text: string): number {
  let count = 0;
  let pending = 0;
  let bits = 0;
  for (let i = 0; i < text.length; i++) {
    pending = (pending << 6) | (digitValues[text.charCodeAt(i) & 0x7f] & 0x3f);
    bits += 6;
    if (bits >= 8) {
      bits -= 8;
      bytes[count++] = pending >> bits;
    }
  }
  return count;
}

/** The bytes that {@link toBase64url} writes as exactly `text`, or `undefined` if there are none. */
export function fromBase64url(text: string): Uint8Array | undefined {
  // The loop is fast enough for the few bytes in a key, and keeps `decodeInto` out of most bundles.
  const bytes = new Uint8Array((3 * text.length) >> 2);
  decodeByLoop(bytes, text);
  return toBase64url(bytes) === text ? bytes : undefined;
}

/** As {@link fromBase64url}, for bytes that must be UTF-8 text without a control character. */
export function textFromBase64url(base64url: string): string | undefined {
  const block = borrow(spareBytes, base64url.length + 4);
  const { bytes, view } = block;
  const length = decodeInto(bytes, base64url);
  if (toBase64url(bytes, length) !== base64url) return undefined;
  // Four bytes are tested at a time. Subtracting a space sets the high bit of a control character.
  view.setInt32(length, FOUR_SPACES);
  let seen = 0;
  let controls = 0;
  for (let at = 0; at < length; at += 4) {
    const word = view.getInt32(at, true);
    seen |= word;
    controls |= (word - FOUR_SPACES) & ~word;
  }
  if (controls & HIGH_BITS) return undefined;
  return seen & HIGH_BITS
    ? utf8Decode(bytes.subarray(0, length))
    : readUtf8(block, 0, length, true);
}

/** Takes off what transport adds: white space around, `=` padding and the `+/` alphabet. */
export function undoTransport(text: string): string {
  const trimmed = text.trim();
  const padding = trimmed.endsWith('==') ? 2 : Number(trimmed.endsWith('='));
  const bare = trimmed.length % 4 === 0 ? trimmed.slice(0, trimmed.length - padding) : trimmed;
  return bare.replaceAll('+', '-').replaceAll('/', '_');
}

/** A text's UTF-8 in standard base64, with the `+/` alphabet and `=` padding. */
export function textToBase64(text: string): string {
  const digits = toBase64url(utf8Encode(text)).replaceAll('-', '+').replaceAll('_', '/');
  return digits.padEnd(4 * Math.ceil(digits.length / 4), '=');
}
