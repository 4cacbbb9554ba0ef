// Turns bytes into text. Bytes that are not valid become a lone surrogate, which no valid text
// contains, so that only the record that has them is rejected. TextDecoder cannot do that for
// Unicode: it either throws without a position, or writes U+FFFD, which valid text may contain.
import { isUtf8 } from 'node:buffer';
import { LONE_SURROGATE } from '../../codec/utf8.js';
import { BadInput, placeAfter, type TextPlace } from '../failure.js';

interface Encoding {
  readonly name: string;
  /** The length of `bytes` without a last character that the next chunk has to finish. */
  wholeLength(bytes: Buffer): number;
  decode(bytes: Buffer, isLast: boolean): [text: string, isValid: boolean];
}

const BAD_BYTES = '\ud800';
const SIGNATURE_BYTES = 4;
/** Some binary files start with these letters, so it takes more bytes to tell them from a text. */
const LETTERS_OF_BINARY = /^(BZh|PAR[1E]|ARRO)/;
const LONG_SIGNATURE_BYTES = 10;
const FIX_FOR_TABLE = 'Export it as CSV or JSON Lines first.';

const compressedWith = (program: string) =>
  `is compressed with ${program}. Pipe it in, as in: ${program} -dc FILE | canonkey …, with --csv if it is CSV.`;

/** Inputs that cannot be read, by their first bytes in hex. */
const UNREADABLE: readonly [RegExp, string][] = [
  [/^(fffe0000|0000feff|(?!00)..000000|000000(?!00))/, 'is in UTF-32. Save it as UTF-8.'],
  [/^1f8b/, compressedWith('gzip')],
  [/^425a683[1-9](314159265359|177245385090)/, compressedWith('bzip2')],
  [/^fd377a58/, compressedWith('xz')],
  [/^(28b52ffd|5.2a4d18)/, compressedWith('zstd')],
  [/^504b(0304|0506|0708)/, 'is a zip archive or an xlsx workbook. Unpack it, or save it as CSV.'],
  [/^d0cf11e0/, 'is an xls workbook. Save it as CSV.'],
  // "PAR1" may also start a header, but no text goes on with one of these control characters.
  [/^504152(31|45)(0[0-8]|1[0-9a-f])/, `is a Parquet file. ${FIX_FOR_TABLE}`],
  [/^4152524f57310000/, `is an Arrow file. ${FIX_FOR_TABLE}`],
  [/^4f626a01/, `is an Avro file. ${FIX_FOR_TABLE}`],
];

const markBadBytes = (text: string) => text.replaceAll('\ufffd', BAD_BYTES);

const UTF8: Encoding = {
  name: 'UTF-8',
  wholeLength(bytes) {
    let lead = bytes.length - 1;
    while (lead > bytes.length - 3 && bytes[lead] >> 6 === 0b10) lead--;
    // A lead byte starts with as many ones as its character has bytes.
    return Math.clz32(~bytes[lead] << 24) > bytes.length - lead ? Math.max(lead, 0) : bytes.length;
  },
  decode(bytes) {
    if (isUtf8(bytes)) return [bytes.toString(), true];
    // Between the places where the input itself has U+FFFD, each U+FFFD stands for bad bytes.
    const parts = bytes.toString('latin1').split('\xef\xbf\xbd');
    const texts = parts.map((part) => markBadBytes(Buffer.from(part, 'latin1').toString()));
    return [texts.join('\ufffd'), false];
  },
};

function utf16(isBigEndian: boolean): Encoding {
  return {
    name: 'UTF-16',
    wholeLength(bytes) {
      const even = bytes.length & ~1;
      const endsInHighSurrogate = bytes[even - (isBigEndian ? 2 : 1)] >> 2 === 0xd8 >> 2;
      return endsInHighSurrogate ? even - 2 : even;
    },
    decode(bytes) {
      const units = bytes.subarray(0, bytes.length & ~1);
      const whole = (isBigEndian ? Buffer.from(units).swap16() : units).toString('utf16le');
      const text = units.length < bytes.length ? whole + BAD_BYTES : whole;
      return [text, !LONE_SURROGATE.test(text)];
    },
  };
}

function codePage(name: string): Encoding {
  const decoder = new TextDecoder(name);
  return {
    name,
    wholeLength: (bytes) => bytes.length,
    decode(bytes, isLast) {
      // Without `stream`, some releases of Node read windows-1252 as Latin-1, which has no "€".
      const text = decoder.decode(bytes, { stream: true }) + (isLast ? decoder.decode() : '');
      return [markBadBytes(text), !text.includes('\ufffd')];
    },
  };
}

/** A byte-order mark decides. Without one, --encoding decides, and without that the first character. */
function chooseEncoding(head: Buffer, chosen: string | undefined): Encoding {
  const signature = head.toString('hex', 0, LONG_SIGNATURE_BYTES);
  const unreadable = UNREADABLE.find(([pattern]) => pattern.test(signature));
  if (unreadable) throw new BadInput(`The input ${unreadable[1]}`, { line: 1, column: 1 });
  if (/^(fffe|feff)/.test(signature)) return utf16(signature.startsWith('feff'));
  if (signature.startsWith('efbbbf') || chosen === 'utf-8') return UTF8;
  if (chosen) return chosen.startsWith('utf-16') ? utf16(chosen === 'utf-16be') : codePage(chosen);
  // JSON, tokens and most headers start with ASCII, so a zero byte there shows UTF-16.
  if (/^(?!00)..00/.test(signature)) return utf16(false);
  return /^00(?!00)/.test(signature) ? utf16(true) : UTF8;
}

/** Whether `head` shows its encoding. A short line from a terminal must not wait for more. */
function showsEncoding(head: Buffer): boolean {
  const mayBeBinary = LETTERS_OF_BINARY.test(head.toString('latin1', 0, SIGNATURE_BYTES));
  if (head.length >= (mayBeBinary ? LONG_SIGNATURE_BYTES : SIGNATURE_BYTES)) return true;
  return head.length > 1 && head.toString().endsWith('\n') && !head.includes(0);
}

/** Decodes one input, chunk by chunk, and drops its byte-order mark. */
export class InputDecoder {
  readonly #chosen: string | undefined;
  #encoding: Encoding | undefined;
  #rest: Buffer = Buffer.alloc(0);
  #isAtStart = true;
  #hasBadBytes = false;

  /** `chosen` is the encoding that the user has named, if any. */
  constructor(chosen?: string) {
    this.#chosen = chosen;
  }

  push(chunk: Buffer): string {
    this.#rest = this.#rest.length > 0 ? Buffer.concat([this.#rest, chunk]) : chunk;
    return this.#encoding || showsEncoding(this.#rest) ? this.#decode(false) : '';
  }

  end(): string {
    return this.#decode(true);
  }

  /** The error for the first bad bytes in `text`, a part of the input that begins at `start`. */
  findBadBytes(text: string, start: TextPlace): BadInput | undefined {
    const index = this.#hasBadBytes ? text.search(LONE_SURROGATE) : -1;
    if (index < 0) return undefined;
    const fix = 'Save the input as UTF-8, or name its encoding, as in --encoding windows-1252.';
    const message = `The bytes here are not valid ${this.#encoding?.name}. ${fix}`;
    return new BadInput(message, placeAfter(text.slice(0, index), start));
  }

  #decode(isLast: boolean): string {
    const bytes = this.#rest;
    this.#encoding ??= chooseEncoding(bytes, this.#chosen);
    const length = isLast ? bytes.length : this.#encoding.wholeLength(bytes);
    this.#rest = bytes.subarray(length);
    const [text, isValid] = this.#encoding.decode(bytes.subarray(0, length), isLast);
    this.#hasBadBytes ||= !isValid;
    const hasMark = this.#isAtStart && text.startsWith('\ufeff');
    this.#isAtStart &&= text === '';
    return hasMark ? text.slice(1) : text;
  }
}
