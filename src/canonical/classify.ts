// Tells the kinds of object apart. No test here depends on the realm that made the object.
import { isPlainObject, type Members } from './members.js';

/** Marks the prototype of CompositeKey, in every copy of the package. */
export const KEY_BRAND: unique symbol = Symbol.for('canonkey.CompositeKey');

export interface KeyLike {
  readonly canonical: string;
}

export interface HasToJson {
  toJSON(): unknown;
}

export function hasToJson(value: object): value is HasToJson {
  return typeof (value as HasToJson).toJSON === 'function';
}

/** A plain object that stands for its own members. */
export function isRecord(value: unknown): value is Members {
  return isPlainObject(value) && typeof value.toJSON !== 'function';
}

export function isKey(value: unknown): value is KeyLike {
  return (
    typeof value === 'object' &&
    value !== null &&
    KEY_BRAND in value &&
    typeof (value as Partial<KeyLike>).canonical === 'string'
  );
}

function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value);
}

export function isDate(value: unknown): value is Date {
  if (!(value instanceof Date) && tagOf(value) !== '[object Date]') return false;
  try {
    Date.prototype.getTime.call(value);
    return true;
  } catch {
    return false;
  }
}

export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && tagOf(value) === '[object Uint8Array]';
}

export function isSet(value: object): value is Set<unknown> {
  return value instanceof Set || (tagOf(value) === '[object Set]' && Symbol.iterator in value);
}

export function isMap(value: object): value is Map<unknown, unknown> {
  return value instanceof Map || (tagOf(value) === '[object Map]' && Symbol.iterator in value);
}
