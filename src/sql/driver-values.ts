// Reads the values that drivers return. One SQL value can arrive as several JavaScript types,
// depending on the driver and its options.
import { utf8Decode } from '../codec/utf8.js';
import { describe, KeyError, type Path } from '../errors.js';

const DECIMAL_INTEGER = /^(0|-?[1-9]\d{0,18})$/;

/** The text in a string or in UTF-8 bytes. Anything else gives `undefined`. */
export function driverText(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  if (value instanceof ArrayBuffer) return utf8Decode(new Uint8Array(value));
  if (!ArrayBuffer.isView(value)) return undefined;
  return utf8Decode(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
}

/**
 * The signed 64-bit integer in a bigint, a number or decimal text. It throws for a number that may
 * have been rounded. Anything else gives `undefined`.
 */
export function driverInt64(value: unknown, path?: Path): bigint | undefined {
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? value : undefined;
  if (typeof value !== 'number') {
    const text = driverText(value);
    return text !== undefined && DECIMAL_INTEGER.test(text) ? driverInt64(BigInt(text)) : undefined;
  }
  if (Number.isSafeInteger(value)) return BigInt(value);
  if (!Number.isInteger(value)) return undefined;
  const message =
    `Expected an exact 64-bit integer, got the number ${describe(value)}, which may have been ` +
    'rounded. Select the column as text, or turn on supportBigNumbers and bigNumberStrings ' +
    '(mysql2) or safeIntegers (better-sqlite3).';
  throw new KeyError('UNSAFE_INTEGER', message, { path });
}
