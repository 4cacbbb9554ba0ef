// Objects that stand for another value: a key for its fields, and an object for its `toJSON`.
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
 * `valueOf` is NaN, and its `toJSON` gives null or, for a Moment duration, the text "Invalid date".
 */
function isInvalidTime(value: object, json: unknown): boolean {
  const isSuspect = json === null || (typeof json === 'string' && 'isValid' in value);
  return isSuspect && Number.isNaN(value.valueOf?.());
}

/**
 * Whether `json` uses the keys of a collection as names, and loses some of them that way. A key that
 * is not a string becomes one, and Immutable.js leaves out `__proto__` and `constructor`.
 */
function losesKeys(value: object, json: Members): boolean {
  // Reading an iterator would use it up.
  if (!(Symbol.iterator in value) || 'next' in value) return false;
  let kept = 0;
  let skipped = false;
  for (const entry of value as Iterable<unknown>) {
    if (!Array.isArray(entry) || entry.length !== 2) return false;
    const name = String(entry[0]);
    if (Object.hasOwn(json, name)) {
      if (name !== entry[0]) return true;
      kept++;
    } else if (name in Object.prototype) {
      skipped = true;
    } else {
      // This `toJSON` has a layout of its own, such as a list of pairs.
      return false;
    }
  }
  return skipped && kept === Object.keys(json).length;
}

/** Runs a check that calls the value's own methods. If one of them throws, it has found nothing. */
function finds(check: () => boolean): boolean {
  try {
    return check();
  } catch {
    return false;
  }
}

/** What a value of the kind `toJSON` stands for. Throws if different values would share that. */
export function callToJson(value: unknown): unknown {
  const holder = value as HasToJson;
  let json: unknown;
  try {
    json = holder.toJSON();
  } catch (error) {
    throw isBuiltIn(holder.toJSON) ? proxyFault(holder, error) : error;
  }
  if (finds(() => isInvalidTime(holder, json))) throw invalidTime('date or duration');
  if (isPlainObject(json) && finds(() => losesKeys(holder, json as Members))) {
    const fix = 'Pass new Map(value), as normalizer({ convert }) can.';
    throw new Fault('UNSUPPORTED_VALUE', `the toJSON of ${describe(value)} loses its keys. ${fix}`);
  }
  return json;
}

/** What `value` stands for in the end, and its kind, which is `undefined` if it is not allowed. */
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
