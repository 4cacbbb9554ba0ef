import { checkDigits } from '../../canonical/limits.js';
import { bytesTag } from '../../canonical/tags/bytes.js';
import { fromHex } from '../../codec/hex.js';
import type { DeclaredType } from './declared-type.js';

/** psql writes `\x` before the digits, and the mysql client `0x`. */
const HEX = /^(?:\\x|0x)?([\da-f]*)$/i;

export const bytesType: DeclaredType<Uint8Array> = {
  expected: 'bytes in hex, such as 01ff',
  readText(text) {
    const digits = HEX.exec(text.trim())?.[1];
    if (digits === undefined || digits.length % 2 === 1) return undefined;
    // Three hex digits become two of base64.
    checkDigits((2 * digits.length) / 3);
    return fromHex(digits);
  },
  readValue(given) {
    if (bytesTag.matches(given)) return given as Uint8Array;
    // libsql returns a blob so.
    return given instanceof ArrayBuffer ? new Uint8Array(given) : undefined;
  },
  empty: /* @__PURE__ */ new Uint8Array(),
  fromJson: 'spelling',
  // The text of bson's Binary is base64, which may look like hex.
  refusesTextOf: (given) => given._bsontype === 'Binary',
  fixFor: (given) => (typeof given === 'string' ? undefined : 'Pass a Uint8Array or a Buffer.'),
};
