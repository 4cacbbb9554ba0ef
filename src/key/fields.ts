// Takes a key's fields from a plain object, another key, a list of pairs or a builder.

import { classify, isKey, isRecord } from '../canonical/classify.js';
import { fixForWrapper } from '../canonical/fixes.js';
import { hasToJson, isPlainObject, type Members } from '../canonical/members.js';
import { addMember } from '../canonical/read/json.js';
import { valueOfText } from '../canonical/read/value.js';
import { asHeldText, withWritten } from '../canonical/write/scratch.js';
import { writeRecord } from '../canonical/write/value.js';
import { describe, KeyError, type KeyErrorCode } from '../errors.js';
import { checkIterable, checkPair } from '../options.js';
import { checkName } from '../rows/plan.js';

function fixForFields(value: unknown): string {
  const NAME_IT = 'give it a name, as in { value }.';
  if (typeof value === 'string') return `Read a token with CompositeKey.decode, or ${NAME_IT}`;
  if (Array.isArray(value)) return `Read pairs with CompositeKey.fromEntries, or ${NAME_IT}`;
  if (typeof value !== 'object' || value === null) return `To use it, ${NAME_IT}`;
  // A Map, URLSearchParams, Headers and their like.
  if (Symbol.iterator in value && 'get' in value) return 'Use CompositeKey.fromEntries.';
  if (hasToJson(value))
    return `Pass what its toJSON returns if that is a plain object, or ${NAME_IT}`;
  // A tagged value, which a normalizer may return, needs only a name.
  const fix = classify(value) === undefined ? fixForWrapper(value) : undefined;
  return fix ?? `To use it, ${NAME_IT}`;
}

/** The canonical text of a plain object or of a key. */
export function canonicalOfFields(fields: unknown): string {
  if (isPlainObject(fields) && !hasToJson(fields))
    return withWritten(writeRecord, fields, asHeldText);
  if (isKey(fields)) return fields.canonical;
  const expected = isPlainObject(fields) ? 'an object with no toJSON method' : 'a plain object';
  const problem = `A key's fields must be ${expected} or a CompositeKey, got ${describe(fields)}.`;
  throw new KeyError('INVALID_ARGUMENT', `${problem} ${fixForFields(fields)}`);
}

/** The members of a plain object or of a key. */
export function membersOf(fields: unknown): Members {
  return isRecord(fields) ? fields : (valueOfText(canonicalOfFields(fields)) as Members);
}

/** Throws unless what was read from a token or from JSON is an object of fields. */
export function checkRecord(value: unknown, code: KeyErrorCode, fix: string): Members {
  if (isPlainObject(value)) return value;
  throw new KeyError(code, `A key must be an object of fields, got ${describe(value)}. ${fix}`);
}

export function fieldsOfEntries(entries: Iterable<readonly unknown[]>): Members {
  const fields: Members = {};
  for (const entry of checkIterable('entries', entries)) {
    const [name, value] = checkPair(entry);
    addMember(fields, checkName(name), value);
  }
  return fields;
}

/** The fields that are among `names`, or else those that are not. */
export function selectFields(fields: Members, names: string[], among: boolean): Members {
  const chosen = new Set(names.map(checkName));
  return Object.fromEntries(Object.entries(fields).filter(([name]) => chosen.has(name) === among));
}

/** Gathers fields for `finish`. `add` changes the builder, so that its result may be ignored. */
export function newBuilder(finish: (fields: Members) => unknown): unknown {
  const fields: Members = {};
  const builder = {
    add(name: unknown, value: unknown) {
      addMember(fields, checkName(name), value);
      return builder;
    },
    build: () => finish(fields),
  };
  return builder;
}
