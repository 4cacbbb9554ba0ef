// Reads the values that drivers return. One SQL value can arrive as several JavaScript types,
// depending on the driver and its options.
import { utf8Decode } from '../codec/utf8.js';
import { describe, KeyError, type Path } from '../errors.js';

const INT64_LIMIT = 0x8000_0000_0000_0000n;
const DECIMAL_INTEGER = /^(0|-?[1-9]\d{0,18})$/;

/** The text in a string or in UTF-8 bytes. Anything else gives `undefined`. */
export function driverText(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  if (value instanceof ArrayBuffer) return utf8Decode(new Uint8Array(value));
  if (!ArrayBuffer.isView(value)) return undefined;
  return utf8Decode(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
}

/**
 * The signed 64-bit integer in a bigint, a number or decimal text. For a number that may have been
 * rounded, it throws an error that ends with the advice `fix`. Anything else gives `undefined`.
 */
export function driverInt64(value: unknown, fix: string, path?: Path): bigint | undefined {
  if (typeof value === 'bigint')
    return value >= -INT64_LIMIT && value < INT64_LIMIT ? value : undefined;
  if (typeof value !== 'number') {
    const text = driverText(value);
    return text !== undefined && DECIMAL_INTEGER.test(text)
      ? driverInt64(BigInt(text), fix)
      : undefined;
  }
  if (Number.isSafeInteger(value)) return BigInt(value);
  if (!Number.isInteger(value)) return undefined;
  const problem = `Expected an exact 64-bit integer, got the number ${describe(value)}`;
  throw new KeyError('UNSAFE_INTEGER', `${problem}, which may have been rounded. ${fix}`, { path });
}

/**
 * The value of a row's column. It ignores letter case, which a query builder's hooks may change.
 */
export function cellOf(row: Readonly<Record<string, unknown>>, name: string): unknown {
  if (name in row) return row[name];
  const names = Object.keys(row);
  const renamed = names.find((other) => other.toLowerCase() === name.toLowerCase());
  if (renamed !== undefined) return row[renamed];
  const message =
    `query returned a row with no column "${name}", but with ${names.map(describe).join(', ')}. ` +
    'Make query skip any hook that renames or drops result columns.';
  throw new KeyError('INVALID_ARGUMENT', message);
}
