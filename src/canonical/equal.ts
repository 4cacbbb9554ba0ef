// Compares two values without writing their canonical texts, which is faster. When the comparison
// meets a value that a key might not accept, it gives up, and `equals` writes both texts instead.
// If the value is indeed not accepted, the writer throws the usual error with its path.

import { unlessRejected } from '../errors.js';
import { classify, isKey, type ValueKind } from './classify.js';
import { TEXT_MEMBER } from './key-marks.js';
import { MAX_BYTES, MAX_DEPTH } from './limits.js';
import { type Members, symbolMember } from './members.js';
import { finalValue } from './stand-ins.js';
import { comparerOf } from './tags/index.js';
import type { Writer } from './write/output.js';
import { asText, hasSameText, withWritten } from './write/scratch.js';
import { sameNames } from './write/shapes.js';
import { writeValue } from './write/value.js';

/** Whether the values are equal, or `undefined` if their texts must be written to find out. */
type Verdict = boolean | undefined;

/** How many more bytes the text could have. Below zero, the values are too large to be a key. */
interface Budget {
  bytes: number;
}

/**
 * This uses `Reflect.get`, because in V8 `value.toJSON` takes ten times as long when every object
 * has a different hidden class. Objects from `Object.fromEntries` can be like that: see
 * `newMembers`.
 */
function lacksToJson(value: object): boolean {
  return typeof Reflect.get(value, 'toJSON') !== 'function';
}

function compareStrings(a: string, b: string, budget: Budget): boolean {
  budget.bytes -= a.length;
  return a === b;
}

function compare(a: unknown, b: unknown, depth: number, budget: Budget): Verdict {
  // For speed, the commonest kinds are recognized here without `classify`. A property test checks
  // that the two agree.
  if (typeof a === 'string' && typeof b === 'string') return compareStrings(a, b, budget);
  if (typeof a !== 'object' || a === null || typeof b !== 'object' || b === null) {
    if (Number.isFinite(a) && Number.isFinite(b)) return a === b;
    if (classify(a) === 'scalar' && classify(b) === 'scalar') return a === b;
  } else if (lacksToJson(a) && lacksToJson(b) && depth < MAX_DEPTH) {
    if (Array.isArray(a) || Array.isArray(b)) {
      if (Array.isArray(a) && Array.isArray(b)) return compareArrays(a, b, depth + 1, budget);
    } else if (
      Object.getPrototypeOf(a) === Object.prototype &&
      Object.getPrototypeOf(b) === Object.prototype
    ) {
      return compareRecords(a as Members, b as Members, depth + 1, budget);
    }
  }
  if (isKey(a) && isKey(b)) return compareStrings(a.canonical, b.canonical, budget);
  return depth < MAX_DEPTH ? compareByKind(a, b, depth, budget) : undefined;
}

/**
 * Whether a key can hold the value. An invalid Date has a kind, but its comparer finds it unequal to
 * itself.
 */
function isAllowed(value: unknown, kind: ValueKind | undefined): boolean {
  return typeof kind === 'object' ? comparerOf(kind)?.(value, value) !== false : kind !== undefined;
}

function compareByKind(left: unknown, right: unknown, depth: number, budget: Budget): Verdict {
  const [a, kind] = finalValue(left);
  const [b, otherKind] = finalValue(right);
  if (!isAllowed(a, kind) || !isAllowed(b, otherKind)) return undefined;
  if (kind !== otherKind) return false;
  // Counting hex digits is fast. There are no more of them than decimal digits, so this never
  // overstates the size.
  if (typeof a === 'bigint') budget.bytes -= a.toString(16).length;
  if (typeof kind === 'object')
    return comparerOf(kind)?.(a, b) ?? compareTexts(a, b, depth, budget);
  if (kind === 'array') return compareArrays(a as unknown[], b as unknown[], depth + 1, budget);
  if (kind === 'record') return compareRecords(a as Members, b as Members, depth + 1, budget);
  return compare(a, b, depth, budget);
}

function compareTexts(a: unknown, b: unknown, depth: number, budget: Budget): Verdict {
  const write: Writer<unknown> = (out, at, value) => writeValue(out, at, value, depth);
  return unlessRejected(() => {
    const text = withWritten(write, a, asText);
    budget.bytes -= text.length;
    return text === withWritten(write, b, asText);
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
  // This may be the structured clone of a key. Leave it to the writer, which recognizes those.
  if (names[0] === TEXT_MEMBER || others[0] === TEXT_MEMBER) return undefined;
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

/** Up to this many names, searching the list is faster than calling `propertyIsEnumerable`. */
const MAX_SEARCHED_NAMES = 16;

function hasMember(record: Members, names: string[], name: string): boolean {
  if (names.length > MAX_SEARCHED_NAMES)
    return Object.prototype.propertyIsEnumerable.call(record, name);
  for (let i = 0; i < names.length; i++) if (names[i] === name) return true;
  return false;
}

/**
 * Whether two values are the same key. It stops at the first difference. If it reaches a value
 * that cannot be part of a key before that, it throws.
 *
 * @example
 * equals({ a: 1, b: [2] }, { b: [2], a: 1 }); // => true
 * equals({ a: 1 }, { a: '1' }); // => false
 */
export function equals(a: unknown, b: unknown): boolean {
  const verdict = compare(a, b, 0, { bytes: MAX_BYTES });
  return verdict ?? hasSameText(a, b);
}
