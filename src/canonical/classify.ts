// Says what kind a value is. A value from another realm, such as an iframe or a `vm` context, gets
// the same kind as a local one.
import { isKeyMark, MARK_MEMBER, TEXT_MEMBER } from './key-marks.js';
import { hasToJson, isPlainObject, type Members, symbolMember } from './members.js';
import { valueOfText } from './read/value.js';
import { TAGS } from './tags/index.js';
import type { Tag } from './tags/tag.js';

/**
 * CompositeKey's prototype has this symbol, so that two copies of the package accept each other's
 * keys. Its value is a function that makes the key of a canonical text.
 */
export const KEY_BRAND: unique symbol = /* @__PURE__ */ Symbol.for('canonkey.CompositeKey');

export interface KeyLike {
  readonly canonical: string;
}

/**
 * - `scalar`: a string, a finite number, a boolean or null.
 * - `array`: an array. Its items are written.
 * - `record`: a plain object. Its own members are written.
 * - `key`: a CompositeKey or a structured clone of one. Its fields are written.
 * - `toJSON`: an object with that method. The method's result is written in its place.
 * - A `Tag`: a type that JSON lacks, such as a Date or a Set. The tag knows how to write it.
 */
export type ValueKind = 'scalar' | 'array' | 'record' | 'key' | 'toJSON' | Tag;

export function isKey(value: unknown): value is KeyLike {
  return (
    typeof value === 'object' &&
    value !== null &&
    KEY_BRAND in value &&
    typeof (value as Partial<KeyLike>).canonical === 'string'
  );
}

/** What makes more keys of the class of `key`. Before version 1.2, the value of the brand was `true`. */
export function keyMakerOf(key: KeyLike): (canonical: string) => KeyLike {
  const maker: unknown = Reflect.get(key, KEY_BRAND);
  return typeof maker === 'function' ? (maker as never) : Reflect.get(key.constructor, 'parse');
}

/**
 * Whether a plain object is what `structuredClone` made of a CompositeKey, with no later change.
 */
function isKeyClone(record: Members): boolean {
  const names = Object.keys(record);
  if (names.length !== 2 || names[0] !== TEXT_MEMBER || symbolMember(record)) return false;
  try {
    return (
      isKeyMark(record[MARK_MEMBER]) && isPlainObject(valueOfText(record[TEXT_MEMBER] as string))
    );
  } catch {
    return false;
  }
}

/**
 * The kind of `value`, or `undefined` if it cannot be part of a key. Its members are not checked.
 */
export function classify(value: unknown): ValueKind | undefined {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return 'scalar';
  if (typeof value === 'number') return Number.isFinite(value) ? 'scalar' : undefined;
  if (typeof value === 'function') return undefined;
  if (Array.isArray(value)) return hasToJson(value) ? 'toJSON' : 'array';
  if (isPlainObject(value)) {
    if (hasToJson(value)) return 'toJSON';
    return TEXT_MEMBER in value && isKeyClone(value) ? 'key' : 'record';
  }
  if (isKey(value)) return 'key';
  for (const tag of TAGS) if (tag.matches(value)) return tag;
  return typeof value === 'object' && hasToJson(value) ? 'toJSON' : undefined;
}

export function isRecord(value: unknown): value is Members {
  return classify(value) === 'record';
}
