// Objects that are written as another value. A CompositeKey is written as its fields, and an object
// with a `toJSON` method is written as that method's result.
import { describe } from '../errors.js';
import { classify, isKey, type ValueKind } from './classify.js';
import { Fault, invalidTime, proxyFault } from './fault.js';
import { TEXT_MEMBER } from './key-marks.js';
import { MAX_TO_JSON_CHAIN } from './limits.js';
import { type HasToJson, isPlainObject, type Members } from './members.js';
import { valueOfText } from './read/value.js';

/** A new copy of the fields of a value whose kind is `key`. */
export function fieldsOfKey(key: unknown): Members {
  return valueOfText(
    isKey(key) ? key.canonical : (key as Record<string, string>)[TEXT_MEMBER],
  ) as Members;
}

/** Whether `method` is the platform's own `toJSON`. Comparing the source works across realms. */
function isBuiltIn(method: unknown): boolean {
  const types = [Date, globalThis.URL, globalThis.Buffer];
  return types.some((type) => `${type?.prototype.toJSON}` === `${method}`);
}

/**
 * Whether `value` is an invalid date or duration of a library such as Luxon, Day.js or Moment. Its
 * number is NaN, and its `toJSON` gives null or a text: "Invalid date" for a Moment duration, and
 * that of zero for a Day.js duration.
 */
function isInvalidTime(value: { asMilliseconds?(): number }, json: unknown): boolean {
  if (json === null) return Number.isNaN(value.valueOf?.());
  return typeof json === 'string' && Number.isNaN(value.asMilliseconds?.());
}

/**
 * Whether `json` uses the keys of a collection as names, and loses some of them that way. A key
 * that is not a string or symbol becomes a string, a repeated key keeps only its last value, and
 * Immutable.js leaves out `__proto__` and `constructor`.
 */
function losesKeys(value: object, json: Record<PropertyKey, unknown>): boolean {
  // Reading an iterator would use it up.
  if (!(Symbol.iterator in value) || 'next' in value) return false;
  const kept = new Set<PropertyKey>();
  let skipped = false;
  for (const entry of value as Iterable<unknown>) {
    if (!Array.isArray(entry) || entry.length !== 2) return false;
    const [key, item] = entry;
    const name = typeof key === 'symbol' ? key : String(key);
    if (Object.hasOwn(json, name)) {
      // A `toJSON` that gathers the values of a repeated key in an array loses nothing.
      if (name !== key || (kept.has(name) && json[name] === item)) return true;
      kept.add(name);
    } else if (name in Object.prototype) {
      skipped = true;
    } else {
      // This `toJSON` has a structure of its own, such as a list of pairs.
      return false;
    }
  }
  return skipped && kept.size === Reflect.ownKeys(json).length;
}

/** Runs a check that calls the value's own methods, and returns false if one of them throws. */
function finds(check: () => boolean): boolean {
  try {
    return check();
  } catch {
    return false;
  }
}

/**
 * Calls the value's `toJSON`. Throws if the result is known to be the same for different values.
 */
export function callToJson(value: unknown): unknown {
  const holder = value as HasToJson;
  let json: unknown;
  try {
    json = holder.toJSON();
  } catch (error) {
    throw isBuiltIn(holder.toJSON) ? proxyFault(holder, error) : error;
  }
  if (finds(() => isInvalidTime(holder as object, json))) throw invalidTime('date or duration');
  if (isPlainObject(json) && finds(() => losesKeys(holder, json as Members))) {
    const fix =
      'Pass new Map(value), or [...value] if a key repeats, as normalizer({ convert }) can.';
    throw new Fault('UNSUPPORTED_VALUE', `the toJSON of ${describe(value)} loses its keys. ${fix}`);
  }
  return json;
}

/**
 * Follows `toJSON` calls and unwraps a CompositeKey. Returns the value that would be written, and
 * its kind. The kind is `undefined` if a key cannot hold the value.
 */
export function finalValue(value: unknown): [unknown, ValueKind | undefined] {
  try {
    let kind = classify(value);
    for (let calls = 0; kind === 'toJSON'; calls++) {
      if (calls === MAX_TO_JSON_CHAIN) return [value, undefined];
      value = callToJson(value);
      kind = classify(value);
    }
    return kind === 'key' ? [fieldsOfKey(value), 'record'] : [value, kind];
  } catch (thrown) {
    if (thrown instanceof Fault) return [value, undefined];
    throw thrown;
  }
}
