// A piece of an input, which a format can take as text or as UTF-8. Bytes of the input that are not
// valid are a lone surrogate in the text, and the byte FF in the UTF-8. No valid input has either.
import { LONE_SURROGATE } from '../../codec/utf8.js';

export const BAD_TEXT = '\ud800';
export const BAD_BYTE = 0xff;

function bytesOfText(text: string): Buffer {
  if (!LONE_SURROGATE.test(text)) return Buffer.from(text);
  const parts = text.split(LONE_SURROGATE).map((part) => Buffer.from(part).toString('latin1'));
  return Buffer.from(parts.join(String.fromCharCode(BAD_BYTE)), 'latin1');
}

export function textOfBytes(bytes: Buffer): string {
  if (!bytes.includes(BAD_BYTE)) return bytes.toString();
  const parts = bytes.toString('latin1').split(String.fromCharCode(BAD_BYTE));
  return parts.map((part) => Buffer.from(part, 'latin1').toString()).join(BAD_TEXT);
}

/** It holds whole characters. The form that it was not made from is computed each time it is read. */
export class Piece {
  readonly #content: string | Buffer;

  constructor(content: string | Buffer) {
    this.#content = content;
  }

  get isEmpty(): boolean {
    return this.#content.length === 0;
  }

  get text(): string {
    return typeof this.#content === 'string' ? this.#content : textOfBytes(this.#content);
  }

  get bytes(): Buffer {
    return typeof this.#content === 'string' ? bytesOfText(this.#content) : this.#content;
  }
}
