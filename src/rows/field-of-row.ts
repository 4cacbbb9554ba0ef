// What `extra: 'ignore'` means, for definitions, collections and templates: where any object has a field.
import { classify, isKey } from '../canonical/classify.js';
import { MARK_MEMBER, TEXT_MEMBER } from '../canonical/key-marks.js';
import type { Members } from '../canonical/members.js';
import { fieldsOfKey } from '../canonical/stand-ins.js';
import { describe, invalidArgument, KeyError, type Path } from '../errors.js';

/** The types whose fields are their entries. */
const ENTRY_LISTS: readonly unknown[] = ['URLSearchParams', 'FormData', 'Headers'];

/** Checks the value of the option `extra`. */
export function ignoresExtra(extra: unknown): boolean {
  if (extra === undefined || extra === 'refuse' || extra === 'ignore') return extra === 'ignore';
  throw invalidArgument('extra', "'refuse' or 'ignore'", extra);
}

/** The members of a CompositeKey. Asking the class would bring it, and its hashes, into a bundle. */
const KEY_MEMBER =
  /^(canonical|contains|digest(Bytes|Int64)?|encode|equals|hashCode|pick|sha256|shard|toObject|uuid|with(out)?)$/;

/** The members of the entry lists, with those that Bun adds. A key has some of them too. */
const LIST_MEMBER =
  /^(append|count|delete|entries|forEach|get(All|SetCookie)?|has|keys|length|set|size|sort|toJSON|values)$/;

/**
 * Whether `row[name]` is either the field or `undefined`, for any row. That is not so for a name
 * that a key or an entry list has as a member, such as `size`, or that every object inherits.
 */
export function isDirectName(name: string): boolean {
  const isMark = name === TEXT_MEMBER || name === MARK_MEMBER;
  return !(isMark || name in Object.prototype || KEY_MEMBER.test(name) || LIST_MEMBER.test(name));
}

export function isKeyOrClone(row: object): boolean {
  return isKey(row) || (TEXT_MEMBER in row && classify(row) === 'key');
}

/** The prototype that makes `row` one of these built-in types, in any realm and under any subclass. */
function builtInOf(row: object, types: readonly unknown[]): Record<symbol, unknown> | undefined {
  for (let at = Object.getPrototypeOf(row); at; at = Object.getPrototypeOf(at)) {
    const isNamed = Object.hasOwn(at, Symbol.toStringTag);
    if (isNamed && types.includes(at[Symbol.toStringTag])) return at;
  }
  return undefined;
}

export function isEntryList(row: object): boolean {
  return builtInOf(row, ENTRY_LISTS) !== undefined;
}

/** Whether the object itself, or a subclass of `builtIn`, has such a property. A method is none. */
function isAdded(row: object, name: string, builtIn: object): boolean {
  for (let at = row; at !== builtIn; at = Object.getPrototypeOf(at)) {
    const property = Object.getOwnPropertyDescriptor(at, name);
    if (property) return typeof property.value !== 'function';
  }
  return false;
}

function entryOf(list: object, name: string, ignoresCase: boolean, path: Path): unknown {
  const fold = (text: string) => (ignoresCase ? text.toLowerCase() : text);
  const found = [...(list as Iterable<[string, unknown]>)].filter(
    ([other]) => fold(other) === fold(name),
  );
  if (found.length <= 1) return found[0]?.[1];
  const message = `${describe(list)} has this field twice. Pass a plain object with the value that counts.`;
  throw new KeyError('DUPLICATE_NAME', message, { path });
}

/**
 * A field of any object or of a key. What every object inherits, such as `toString`, is no field.
 * `path` is for the error about an entry that comes twice.
 */
export function fieldOfRow(row: object, name: string, path?: Path): unknown {
  const list = Symbol.iterator in row && !Array.isArray(row) && builtInOf(row, ENTRY_LISTS);
  if (list && !isAdded(row, name, list)) {
    return entryOf(row, name, list[Symbol.toStringTag] === 'Headers', path ?? [name]);
  }
  const fields = isKeyOrClone(row) ? fieldsOfKey(row) : (row as Members);
  return name in Object.prototype && !Object.hasOwn(fields, name) ? undefined : fields[name];
}

/** A promise, an array, a Map, a Set or an iterator, whose content is not in its properties. */
export function isWrapper(row: object): boolean {
  const has = (name: string) => typeof (row as Members)[name] === 'function';
  if (!(Symbol.iterator in row)) return has('then');
  return (Array.isArray(row) || has('has') || has('next')) && !isKey(row) && !isEntryList(row);
}

/** Whether `row` is a Map with an entry for one of these names, which reading properties would miss. */
export function hasEntryFor(row: object, names: readonly string[]): boolean {
  const map = Symbol.iterator in row ? builtInOf(row, ['Map']) : undefined;
  const isEntry = (name: string) => (row as Map<string, unknown>).has(name);
  return map !== undefined && names.some((name) => isEntry(name) && !isAdded(row, name, map));
}

export function hiddenFields(row: object): KeyError {
  const fix = 'Await a promise, pass a Map through Object.fromEntries, and key a list row by row.';
  const message = `A row must have the key's fields as its properties, got ${describe(row)}. ${fix}`;
  return new KeyError('INVALID_ARGUMENT', message);
}
