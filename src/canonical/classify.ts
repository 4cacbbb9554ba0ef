// Says what kind a value is. No test here depends on the realm that made the value.
import { isPlainObject, type Members } from './members.js';
import { TAGS } from './tags/index.js';
import type { Tag } from './tags/tag.js';

export { isDate } from './tags/date.js';

/** Marks the prototype of CompositeKey, in every copy of the package. */
export const KEY_BRAND: unique symbol = /* @__PURE__ */ Symbol.for('canonkey.CompositeKey');

export interface KeyLike {
  readonly canonical: string;
}

export interface HasToJson {
  toJSON(): unknown;
}

/**
 * - `scalar`: a string, a finite number, a boolean or null.
 * - `array`: it stands for its items.
 * - `record`: a plain object, which stands for its own members.
 * - `key`: a CompositeKey, which stands for its fields.
 * - `toJSON`: it stands for what that method returns.
 * - A tag: the definition of the value's type.
 */
export type ValueKind = 'scalar' | 'array' | 'record' | 'key' | 'toJSON' | Tag;

export function hasToJson(value: object): value is HasToJson {
  return typeof (value as HasToJson).toJSON === 'function';
}

export function isKey(value: unknown): value is KeyLike {
  return (
    typeof value === 'object' &&
    value !== null &&
    KEY_BRAND in value &&
    typeof (value as Partial<KeyLike>).canonical === 'string'
  );
}

/** The kind of `value`, or `undefined` if it cannot be part of a key. It does not look inside. */
export function classify(value: unknown): ValueKind | undefined {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return 'scalar';
  if (typeof value === 'number') return Number.isFinite(value) ? 'scalar' : undefined;
  if (typeof value === 'function') return undefined;
  if (Array.isArray(value)) return hasToJson(value) ? 'toJSON' : 'array';
  if (isPlainObject(value)) return hasToJson(value) ? 'toJSON' : 'record';
  if (isKey(value)) return 'key';
  for (const tag of TAGS) if (tag.matches(value)) return tag;
  return typeof value === 'object' && hasToJson(value) ? 'toJSON' : undefined;
}

export function isRecord(value: unknown): value is Members {
  return classify(value) === 'record';
}
