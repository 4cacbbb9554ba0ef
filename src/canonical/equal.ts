// Compares two values without writing them. Whatever the walk cannot settle, because the format
// may refuse it, is left to the writer, which then throws with the path.
import { unlessRefused } from '../errors.js';
import { hasToJson, isBytes, isDate, isKey, isMap, isSet } from './classify.js';
import { MAX_BYTES, MAX_DEPTH } from './limits.js';
import { isPlainObject, type Members, symbolMember } from './members.js';
import { valueOfText } from './read/value.js';
import { asText, formOfValue } from './write/scratch.js';
import { sameNames } from './write/shapes.js';

/** Same, different, or left to the writer. */
type Verdict = boolean | undefined;

/** A lower bound on the bytes that the walk has left before its values are too large. */
interface Budget {
  bytes: number;
}

/** What an object that is no plain record or array stands for, or the object itself. */
function unwrap(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (isKey(value)) return valueOfText(value.canonical);
  if (isDate(value) || isBytes(value) || isSet(value) || isMap(value)) return value;
  return hasToJson(value) ? value.toJSON() : value;
}

/** Names the kind of an unwrapped value, or is `undefined` where the format refuses it. */
function kindOf(value: unknown): string | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? 'scalar' : undefined;
  if (typeof value === 'string' || typeof value === 'boolean') return 'scalar';
  if (typeof value === 'bigint' || value === null) return 'scalar';
  if (typeof value !== 'object') return undefined;
  if (Array.isArray(value)) return 'array';
  if (isPlainObject(value)) return 'record';
  if (isDate(value)) return Number.isNaN(value.getTime()) ? undefined : 'date';
  if (isBytes(value)) return 'bytes';
  return isSet(value) || isMap(value) ? 'collection' : undefined;
}

function compare(a: unknown, b: unknown, depth: number, budget: Budget): Verdict {
  if (typeof a === 'string' && typeof b === 'string') return a === b;
  if (typeof a !== 'object' || a === null || typeof b !== 'object' || b === null) {
    if (kindOf(a) === 'scalar' && kindOf(b) === 'scalar') return a === b;
  } else if (!hasToJson(a) && !hasToJson(b) && depth < MAX_DEPTH) {
    if (Array.isArray(a) && Array.isArray(b)) return compareArrays(a, b, depth + 1, budget);
    if (isPlainObject(a) && isPlainObject(b)) return compareRecords(a, b, depth + 1, budget);
  }
  return depth < MAX_DEPTH ? compareOthers(a, b, depth, budget) : undefined;
}

function compareOthers(a: unknown, b: unknown, depth: number, budget: Budget): Verdict {
  if (isKey(a) && isKey(b)) return a.canonical === b.canonical;
  const left = unwrap(a);
  const right = unwrap(b);
  if (!Object.is(left, a) || !Object.is(right, b)) return compare(left, right, depth + 1, budget);
  const kind = kindOf(a);
  if (kind === undefined || kindOf(b) === undefined) return undefined;
  if (kind !== kindOf(b)) return false;
  if (isDate(a) && isDate(b)) return a.getTime() === b.getTime();
  if (isBytes(a) && isBytes(b)) {
    budget.bytes -= a.length;
    return a.length === b.length && a.every((byte, i) => byte === b[i]);
  }
  return kind === 'collection' ? compareCollections(a, b, budget) : undefined;
}

/** Members of a Set or Map have no place to be compared at until they are sorted by their text. */
function compareCollections(a: unknown, b: unknown, budget: Budget): Verdict {
  return unlessRefused(() => {
    const text = formOfValue(a, asText);
    budget.bytes -= text.length;
    return text === formOfValue(b, asText);
  });
}

function compareArrays(a: unknown[], b: unknown[], depth: number, budget: Budget): Verdict {
  if (a.length !== b.length) return false;
  budget.bytes -= 2 * a.length;
  for (let i = 0; i < a.length; i++) {
    const verdict = budget.bytes < 0 ? undefined : compare(a[i], b[i], depth, budget);
    if (verdict !== true) return verdict;
  }
  return true;
}

function compareRecords(a: Members, b: Members, depth: number, budget: Budget): Verdict {
  const names = Object.keys(a);
  const others = Object.keys(b);
  const aligned = sameNames(names, others);
  let unmatched = others.length;
  budget.bytes -= 2 * names.length;
  for (let i = 0; i < names.length; i++) {
    const name = names[i];
    const shared = aligned || hasMember(b, others, name);
    if (shared) unmatched--;
    const left = a[name];
    const right = shared ? b[name] : undefined;
    if (left === undefined || right === undefined) {
      if (left !== right) return false;
      continue;
    }
    const verdict = budget.bytes < 0 ? undefined : compare(left, right, depth, budget);
    if (verdict !== true) return verdict;
  }
  if (unmatched > 0 && others.some((name) => !hasMember(a, names, name) && b[name] !== undefined)) {
    return false;
  }
  return symbolMember(a) === undefined && symbolMember(b) === undefined ? true : undefined;
}

/** Up to here, a search of the names beats asking the object. */
const FEW_NAMES = 16;

function hasMember(record: Members, names: string[], name: string): boolean {
  if (names.length > FEW_NAMES) return Object.prototype.propertyIsEnumerable.call(record, name);
  for (let i = 0; i < names.length; i++) if (names[i] === name) return true;
  return false;
}

/**
 * Whether two values are the same key. It stops at the first difference; a value that the format
 * refuses throws if the walk reaches it.
 *
 * @example
 * equals({ a: 1, b: [2] }, { b: [2], a: 1 }); // => true
 * equals({ a: 1 }, { a: '1' }); // => false
 */
export function equals(a: unknown, b: unknown): boolean {
  const verdict = compare(a, b, 0, { bytes: MAX_BYTES });
  return verdict ?? formOfValue(a, asText) === formOfValue(b, asText);
}
