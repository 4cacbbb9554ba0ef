import { asToken, type DecodeOptions, readToken } from '../canonical/read/token.js';
import { asText, formOfValue } from '../canonical/write/scratch.js';
import { xxh64Hex, xxh64Signed } from '../codec/xxh64.js';

/**
 * The canonical text of a value: JSON with sorted members and no white space.
 *
 * @example
 * canonicalize({ b: 2n, a: [1] }); // => '{"a":[1],"b":{"$:bigint":"2"}}'
 */
export function canonicalize(value: unknown): string {
  return formOfValue(value, asText);
}

/**
 * The token of a value: its canonical text in base64url, which {@link decode} reverses.
 *
 * @example
 * encode({ id: 7 }); // => 'eyJpZCI6N30'
 */
export function encode(value: unknown): string {
  return formOfValue(value, asToken);
}

/**
 * The value in a token. Throws unless the token holds exactly a canonical text.
 *
 * @example
 * decode('eyJpZCI6N30'); // => { id: 7 }
 */
export function decode(token: string, options?: DecodeOptions): unknown {
  return readToken(token, options).value;
}

/**
 * The XXH64 of a value's canonical text, as 16 hex digits. Not for keys that an adversary chooses.
 *
 * @example
 * digest({}); // => '2e1472b57af294d1'
 */
export function digest(value: unknown): string {
  return formOfValue(value, xxh64Hex);
}

/**
 * The same 64 bits as {@link digest}, signed, as a BIGINT column takes them.
 *
 * @example
 * digestInt64({}); // => 3320404949056263377n
 */
export function digestInt64(value: unknown): bigint {
  return formOfValue(value, xxh64Signed);
}
