import { bytesTag } from '../../canonical/tags/bytes.js';
import { fromHex } from '../../codec/hex.js';
import type { DeclaredType } from './declared-type.js';

/** psql writes `\x` before the digits, and the mysql client `0x`. */
const HEX = /^(?:\\x|0x)?([\da-f]*)$/i;

export const bytesType: DeclaredType<Uint8Array> = {
  expected: 'bytes in hex, such as 01ff',
  readText(text) {
    const digits = HEX.exec(text.trim())?.[1];
    return digits !== undefined && digits.length % 2 === 0 ? fromHex(digits) : undefined;
  },
  readValue(given) {
    if (bytesTag.matches(given)) return given as Uint8Array;
    // libsql returns a blob so.
    return given instanceof ArrayBuffer ? new Uint8Array(given) : undefined;
  },
  fixFor: (given) => (typeof given === 'string' ? undefined : 'Pass a Uint8Array or a Buffer.'),
};
