// The bytes of a CSV input that have not been read as rows yet.
import { isAscii } from 'node:buffer';
import { readUtf8 } from '../../../codec/utf8.js';
import type { TextBytes } from '../../span.js';
import { BAD_BYTE, textOfBytes } from '../piece.js';

/** Zeros follow the bytes, so that a scan stops there, and so that a word can be read past the end. */
const PADDING = /* @__PURE__ */ Buffer.alloc(8);

export class Lines implements TextBytes {
  readonly bytes: Buffer;
  readonly view: DataView;
  /** The count of bytes before the padding. */
  readonly length: number;
  readonly #hasBadBytes: boolean;
  readonly isAscii: boolean;
  #asciiText: string | undefined;

  constructor(pieces: readonly Buffer[]) {
    const bytes = Buffer.concat([...pieces, PADDING]);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.length = bytes.length - PADDING.length;
    this.isAscii = isAscii(bytes);
    this.#hasBadBytes = !this.isAscii && bytes.includes(BAD_BYTE);
  }

  textOf(start: number, end: number): string {
    if (this.#hasBadBytes) return textOfBytes(this.bytes.subarray(start, end));
    if (!this.isAscii) return readUtf8(this, start, end, false);
    // One call into Node and a slice for each cell are faster than a call for each cell.
    this.#asciiText ??= this.bytes.toString('latin1');
    return this.#asciiText.slice(start, end);
  }
}
