import { isPlainObject } from '../../canonical/members.js';
import { describe, invalidArgument, KeyError, withPathPrefix } from '../../errors.js';
import { checkOptions } from '../../options.js';
import { readFieldTypes } from '../fields/field.js';
import type { KeyStyle } from '../pattern/compile.js';
import { checkLiteral } from '../pattern/source.js';
import type {
  Exact,
  ExtraOption,
  FieldsFor,
  Inputs,
  NamesOf,
  NoMembers,
  Outputs,
  Scalar,
} from '../pattern/types.js';
import {
  define,
  Entry,
  type EntryDefinition,
  type KeyspaceEntries,
  type RivalCheck,
} from './entry.js';
import { checkDistinct, rivalCheck, rivalFinder } from './overlap.js';
import { DEFAULT_SEPARATOR, readSettings, templateStyle } from './settings.js';
import { entryOf, KEY_OPTIONS, type KeyOptions, toTemplate } from './template.js';
import type { Entries, Keyspace, Scope } from './types.js';

const MAX_KEYSPACE_DEPTH = 128;

// These facts are kept outside the objects, so that a scope's only members are the user's entries.
const scopes = /* @__PURE__ */ new WeakMap<
  object,
  { definition: EntryDefinition; members: object }
>();
const groups = /* @__PURE__ */ new WeakMap<object, readonly Entry[]>();

/** The entries of a keyspace or scope, in the order of definition. A template has just one. */
export function entriesOf(target: unknown): readonly Entry[] {
  const entry = entryOf(target);
  const entries = entry ? [entry] : groups.get(target as object);
  if (entries) return entries;
  throw invalidArgument('The keys', 'a keyspace, or a scope or entry taken from one', target);
}

function checkEntries(members: unknown): object {
  if (isPlainObject(members) && !scopes.has(members)) return members;
  throw invalidArgument('The entries', 'a plain object', members);
}

/**
 * Puts `source` before each of `entries` in a {@link keyspace}. They all take its parameters, and
 * its `ttl` unless they have their own.
 *
 * @example
 * const keys = keyspace({ user: scope('user:%id%', { self: '', cart: 'cart' }, { ttl: 60 }) });
 * keys.user.self({ id: 7 }); // => 'user:7'
 * keys.user.cart({ id: 7 }); // => 'user:7:cart'
 */
export function scope<
  const Source extends string,
  const Members extends Entries,
  Fields extends FieldsFor<Source> = NoMembers,
>(
  source: Source,
  entries: Members,
  options?: { readonly fields?: Exact<Fields, NamesOf<Source>[number]>; readonly ttl?: number },
): Scope<
  NamesOf<Source>,
  Inputs<NamesOf<Source>, Fields, Scalar>,
  Outputs<NamesOf<Source>, Fields>,
  Members
>;
export function scope(
  source: string,
  entries: unknown,
  options?: { fields?: unknown; ttl?: number },
): unknown {
  checkOptions(options, ['fields', 'ttl']);
  const definition = define(source, readFieldTypes(options?.fields, false), readSettings(options));
  const made = Object.freeze({});
  scopes.set(made, { definition, members: checkEntries(entries) });
  return made;
}

/** Turns the user's tree into templates, and collects their entries. */
class Binder implements KeyspaceEntries {
  readonly entries: Entry[] = [];
  readonly #separator: string;
  readonly #style: KeyStyle;
  readonly #alike = new Map<Entry, readonly Entry[]>();
  #findRivals: ((entry: Entry) => Entry[]) | undefined;

  constructor(separator: string) {
    this.#separator = separator;
    this.#style = templateStyle(separator);
  }

  bindGroup(members: object, outer: EntryDefinition, path: readonly string[]): object {
    if (path.length > MAX_KEYSPACE_DEPTH) {
      const message = `A keyspace nests at most ${MAX_KEYSPACE_DEPTH} levels. Does an object hold itself?`;
      throw new KeyError('TOO_DEEP', message, { path });
    }
    const first = this.entries.length;
    const group = Object.fromEntries(
      Object.entries(members).map(([name, member]) => [
        name,
        this.#bind(member, outer, [...path, name]),
      ]),
    );
    groups.set(group, this.entries.slice(first));
    return Object.freeze(group);
  }

  #bind(member: unknown, outer: EntryDefinition, path: readonly string[]): unknown {
    const inner = scopes.get(member as object);
    if (inner) return this.bindGroup(inner.members, this.#nest(outer, inner.definition), path);
    if (isPlainObject(member)) return this.bindGroup(member, outer, path);
    return withPathPrefix(path, () => toTemplate(this.#addEntry(member, outer, path.join('.'))));
  }

  #addEntry(member: unknown, outer: EntryDefinition, name: string): Entry {
    const own: EntryDefinition | undefined =
      typeof member === 'string' ? define(member, new Map(), {}) : entryOf(member)?.definition;
    if (!own) {
      throw invalidArgument('An entry', 'a string, template, scope or plain object', member);
    }
    const { separator = this.#separator } = own.settings;
    if (separator !== this.#separator) {
      const expected = `the keyspace's ${describe(this.#separator)}, or left out`;
      throw invalidArgument("A template's separator", expected, separator);
    }
    const definition = this.#nest(outer, own);
    if (definition.source === '') {
      const message = '"" names the key of a scope, and there is none here. Write a template.';
      throw new KeyError('INVALID_TEMPLATE', message);
    }
    const entry = new Entry(name, definition, this.#style, this);
    this.entries.push(entry);
    return entry;
  }

  #nest(outer: EntryDefinition, inner: EntryDefinition): EntryDefinition {
    return {
      source: [outer.source, inner.source].filter((part) => part !== '').join(this.#separator),
      types: new Map([...outer.types, ...inner.types]),
      settings: { ...outer.settings, ...inner.settings },
      ownText: `${outer.ownText} ${inner.source}`,
      textAfterPlaceholders:
        inner.textAfterPlaceholders === inner.source
          ? `${outer.textAfterPlaceholders} ${inner.source}`
          : '',
    };
  }

  rivalCheckOf(entry: Entry): RivalCheck {
    this.#findRivals ??= rivalFinder(this.entries);
    return rivalCheck(entry, this.#findRivals(entry));
  }

  alikeOf(entry: Entry): readonly Entry[] {
    const alike =
      this.#alike.get(entry) ??
      this.entries.filter((other) => other.shortens && other.fingerprint === entry.fingerprint);
    this.#alike.set(entry, alike);
    return alike;
  }
}

function readPrefix(prefix: unknown, separator: string): string {
  const parts = prefix === undefined ? [] : Array.isArray(prefix) ? [...prefix] : [prefix];
  // An unset environment variable would otherwise put two deployments in one keyspace.
  if (parts.includes('')) throw invalidArgument('Each part of prefix', 'some text', '');
  return parts.map((part) => checkLiteral('Each part of prefix', part)).join(separator);
}

/**
 * Defines all the keys of a store in one place. Each entry becomes a template, and no two entries
 * ever make the same key.
 *
 * @example
 * const keys = keyspace({ users: 'user:list', user: 'user:%id%' }, { prefix: ['prod', 'v1'] });
 * keys.user({ id: 5 }); // => 'prod:v1:user:5'
 * keys.user({ id: 'list' }); // throws AMBIGUOUS_KEY
 */
export function keyspace<const Members extends Entries, Extra extends ExtraOption = ExtraOption>(
  entries: Members,
  options?: KeyOptions<Extra> & {
    /** What every key starts with, such as an environment and a version. */
    readonly prefix?: string | readonly string[];
  },
): Keyspace<Members, [], NoMembers, NoMembers, '', Extra>;
export function keyspace(entries: unknown, options?: KeyOptions & { prefix?: unknown }): unknown {
  checkOptions(options, ['prefix', ...KEY_OPTIONS]);
  const settings = readSettings(options);
  const separator = settings.separator ?? DEFAULT_SEPARATOR;
  const source = readPrefix(options?.prefix, separator);
  const root = { source, types: new Map(), settings, ownText: '', textAfterPlaceholders: '' };
  const binder = new Binder(separator);
  const keys = binder.bindGroup(checkEntries(entries), root, []);
  checkDistinct(binder.entries);
  return keys;
}
