// Turns bytes into text whose lines end in "\n". TextDecoder will not do: when it meets bad bytes
// it cannot say where, and the good text before them is lost.
import { isUtf8 } from 'node:buffer';
import { LONE_SURROGATE } from '../../codec/utf8.js';
import { BadInput } from '../failure.js';

interface Encoding {
  readonly name: string;
  /** How many of the bytes are left without a character that the next chunk has to finish. */
  whole(bytes: Buffer): number;
  /** The text up to the first fault, and whether there is none. */
  decode(bytes: Buffer): [text: string, isValid: boolean];
}

const SIGNATURE_BYTES = 4;

/** By the first bytes, in hex. */
const FOREIGN: readonly [RegExp, string][] = [
  [/^(fffe0000|0000feff|(?!00)..000000|000000(?!00))/, 'is in UTF-32. Save it as UTF-8.'],
  [/^(1f8b|504b0304|28b52ffd)/, 'is compressed. Unpack it, and pipe it in.'],
];

const isContinuation = (byte: number) => byte >> 6 === 0b10;

const UTF8: Encoding = {
  name: 'UTF-8',
  whole(bytes) {
    let lead = bytes.length - 1;
    while (lead > bytes.length - 3 && isContinuation(bytes[lead])) lead--;
    // A lead byte starts with as many ones as its character has bytes.
    return Math.clz32(~bytes[lead] << 24) > bytes.length - lead ? Math.max(lead, 0) : bytes.length;
  },
  decode(bytes) {
    if (isUtf8(bytes)) return [bytes.toString(), true];
    const mended = Buffer.from(bytes.toString());
    let end = 0;
    while (bytes[end] === mended[end]) end++;
    while (isContinuation(mended[end])) end--;
    return [bytes.toString('utf8', 0, end), false];
  },
};

function utf16(isBigEndian: boolean): Encoding {
  return {
    name: 'UTF-16',
    whole(bytes) {
      const even = bytes.length & ~1;
      const endsInHighSurrogate = bytes[even - (isBigEndian ? 2 : 1)] >> 2 === 0xd8 >> 2;
      return endsInHighSurrogate ? even - 2 : even;
    },
    decode(bytes) {
      const units = bytes.subarray(0, bytes.length & ~1);
      const text = (isBigEndian ? Buffer.from(units).swap16() : units).toString('utf16le');
      const fault = text.search(LONE_SURROGATE);
      return fault < 0 ? [text, units.length === bytes.length] : [text.slice(0, fault), false];
    },
  };
}

/** JSON and tokens start with ASCII, so a zero byte shows UTF-16 even without a byte-order mark. */
function encodingOf(head: Buffer): Encoding {
  const signature = head.toString('hex', 0, SIGNATURE_BYTES);
  const foreign = FOREIGN.find(([pattern]) => pattern.test(signature));
  if (foreign) throw new BadInput(`The input ${foreign[1]}`);
  if (/^(fffe|(?!00)..00)/.test(signature)) return utf16(false);
  return /^(feff|00(?!00))/.test(signature) ? utf16(true) : UTF8;
}

/** Whether `head` shows its encoding. A short line from a terminal must not wait for more. */
function isTelling(head: Buffer): boolean {
  return head.length >= SIGNATURE_BYTES || (head.length > 1 && isUtf8(head) && !head.includes(0));
}

/** Gives `take` the text of the bytes pushed into it, up to the first that are not valid. */
export class Decoder {
  readonly #take: (text: string) => void;
  #encoding: Encoding | undefined;
  #rest: Buffer = Buffer.alloc(0);
  /** What to leave out if the next text starts with it. */
  #skip = '\ufeff';

  constructor(take: (text: string) => void) {
    this.#take = take;
  }

  push(chunk: Buffer): void {
    this.#rest = this.#rest.length > 0 ? Buffer.concat([this.#rest, chunk]) : chunk;
    if (this.#encoding || isTelling(this.#rest)) this.#decode(false);
  }

  end(): void {
    this.#decode(true);
  }

  #decode(isLast: boolean): void {
    const bytes = this.#rest;
    if (bytes.length === 0) return;
    this.#encoding ??= encodingOf(bytes);
    const length = isLast ? bytes.length : this.#encoding.whole(bytes);
    this.#rest = bytes.subarray(length);
    const [text, isValid] = this.#encoding.decode(bytes.subarray(0, length));
    if (text !== '') {
      const kept = text[0] === this.#skip ? text.slice(1) : text;
      this.#skip = text.endsWith('\r') ? '\n' : '';
      // No JSON string or token holds a bare carriage return, so this changes no value.
      this.#take(kept.replace(/\r\n?/g, '\n'));
    }
    if (isValid) return;
    const mend = 'Save the input as UTF-8, or convert it from its code page with iconv.';
    throw new BadInput(`The bytes here are not valid ${this.#encoding.name}. ${mend}`);
  }
}
