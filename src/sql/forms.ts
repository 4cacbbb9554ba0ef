// The four forms in which a column can hold a key: how each is written, and how it is read back.
import { asToken } from '../canonical/read/token.js';
import { asUuid } from '../codec/sha256.js';
import { utf8Length } from '../codec/utf8.js';
import { xxh64Signed } from '../codec/xxh64.js';
import { describe, invalidArgument, KeyError } from '../errors.js';
import { CompositeKey } from '../key/composite-key.js';
import { canonicalOfFields } from '../key/fields.js';
import { checkInteger, checkOptions } from '../options.js';
import type { DialectColumns, SqlType } from './dialects/dialect.js';
import { driverInt64, driverText } from './driver-values.js';
import { withWrittenFields } from './written-fields.js';

/** What a column holds of a key. `'token'` and `'json'` give the key back; the other two cannot. */
export type Form = 'token' | 'json' | 'digest' | 'uuid';

/** The options of a `'token'` or `'json'` column. */
export interface ColumnOptions {
  /**
   * The longest value, in bytes as stored. PostgreSQL: 2,692 at most and by default. MySQL: 768 by
   * default, 3,072 at most. SQLite: any key by default.
   */
  readonly maxBytes?: number;
}

/** Converts between keys and the values of a column, for one form in one dialect. */
export interface FormConverter {
  readonly type: SqlType;
  readonly writesBigint?: boolean;
  /** Gives the parameter for a key, for its fields, or for a result of `read`. */
  write(value: unknown): unknown;
  /** Checks and converts what a driver returned. */
  read(stored: unknown): unknown;
}

const VERSION_8_UUID = /^[\da-f]{8}-[\da-f]{4}-8[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;
/** The length of `e30`, the token of a key with no fields. */
const SHORTEST_TOKEN = 3;
/** A UTF-16 code unit is at most this many bytes of UTF-8. */
const MOST_UTF8_BYTES_PER_UNIT = 3;

function invalidStoredValue(expected: string, stored: unknown, cause?: KeyError): KeyError {
  const fix = cause?.message ?? "Check the column's name, type and form.";
  const message = `Expected a stored ${expected}, got ${describe(stored)}. ${fix}`;
  return new KeyError('INVALID_STORED_VALUE', message, cause && { cause });
}

function digestConverter(columns: DialectColumns, bindAs: unknown): FormConverter {
  if (bindAs !== undefined && bindAs !== 'string') {
    throw invalidArgument('bindAs', "'string' or left out", bindAs);
  }
  const fix =
    'Select the column as text, with CAST. That is the only way where rows pass through JSON, ' +
    `as in a nested query of Drizzle. ${columns.exactIntegerFix}`;
  const read = (stored: unknown): bigint => {
    const digest = driverInt64(stored, fix);
    if (digest === undefined) throw invalidStoredValue('digest (a signed 64-bit integer)', stored);
    return digest;
  };
  const write = (value: unknown): bigint | string => {
    const digest = typeof value === 'bigint' ? read(value) : withWrittenFields(value, xxh64Signed);
    return bindAs ? String(digest) : digest;
  };
  return { type: columns.digestType, writesBigint: !bindAs, read, write };
}

function uuidConverter(columns: DialectColumns): FormConverter {
  const read = (stored: unknown): string => {
    const uuid = driverText(stored)?.toLowerCase();
    if (uuid !== undefined && VERSION_8_UUID.test(uuid)) return uuid;
    throw invalidStoredValue('version 8 uuid', stored);
  };
  const write = (value: unknown): string =>
    typeof value === 'string' ? read(value) : withWrittenFields(value, asUuid);
  return { type: columns.uuidType, read, write };
}

function textConverter(
  columns: DialectColumns,
  form: 'token' | 'json',
  options?: ColumnOptions,
): FormConverter {
  const { maxBytes = columns.defaultBytes } = options ?? {};
  checkInteger('maxBytes', maxBytes, SHORTEST_TOKEN, columns.mostBytes);
  const isToken = form === 'token';
  const expected = isToken ? 'token' : "key's JSON text";

  const read = (stored: unknown): CompositeKey => {
    const text = driverText(stored);
    if (text === undefined) throw invalidStoredValue(expected, stored);
    try {
      return isToken ? CompositeKey.decode(text) : CompositeKey.parse(text);
    } catch (error) {
      throw error instanceof KeyError ? invalidStoredValue(expected, stored, error) : error;
    }
  };
  const write = (value: unknown): string | Uint8Array => {
    const text = isToken ? withWrittenFields(value, asToken) : canonicalOfFields(value);
    // Counting UTF-8 bytes would take a third of this function's time, so a text that is sure to
    // fit is not counted.
    const mayBeLong = text.length * MOST_UTF8_BYTES_PER_UNIT > maxBytes;
    const bytes = mayBeLong && !isToken ? utf8Length(text) : text.length;
    if (bytes > maxBytes) {
      const widen = bytes <= columns.mostBytes ? 'Widen it with maxBytes, or use' : 'Use';
      const message =
        `The column holds ${maxBytes} bytes, and this key's ${form} has ${bytes}. ` +
        `${widen} the 'uuid' form or a keyTable, which take any length.`;
      throw new KeyError('KEY_TOO_LONG', message);
    }
    // A token is ASCII, so it is safe as a string in every character set of a connection.
    return isToken ? text : columns.textParameter(text);
  };
  return { type: columns.textType(maxBytes), read, write };
}

export function formConverter(
  columns: DialectColumns,
  form: Form,
  options?: ColumnOptions & { readonly bindAs?: unknown },
): FormConverter {
  checkOptions(options, form === 'digest' ? ['maxBytes', 'bindAs'] : ['maxBytes']);
  if (form === 'token' || form === 'json') return textConverter(columns, form, options);
  if (form !== 'digest' && form !== 'uuid') {
    throw invalidArgument('form', "'token', 'json', 'digest' or 'uuid'", form);
  }
  if (options?.maxBytes !== undefined) {
    throw invalidArgument('maxBytes', `left out, as a ${form} has one size`, options.maxBytes);
  }
  return form === 'digest' ? digestConverter(columns, options?.bindAs) : uuidConverter(columns);
}
