import { isPlainObject } from '../../canonical/members.js';
import { describe, invalidArgument, KeyError, within } from '../../errors.js';
import { checkOptions } from '../../options.js';
import {
  DEFAULT_SEPARATOR,
  type Definition,
  Entry,
  type Neighbours,
  readSettings,
  templateDialect,
} from './entry.js';
import { rulesOf } from '../fields/field.js';
import type { Entries, Keyspace, Scope } from './types.js';
import type { Dialect } from '../pattern/layout.js';
import { fieldsDiffer, mayOverlap, precedenceOf, stepsOf } from './overlap.js';
import { checkLiteral, parseSource } from '../pattern/source.js';
import { entryOf, KEY_OPTIONS, type KeyOptions, toTemplate } from './template.js';
import type { Exact, FieldsFor, Inputs, NamesOf, NoMembers, Outputs, Scalar } from '../pattern/types.js';

const MAX_DEPTH = 128;

// Kept beside the objects, so that a scope's members are only the user's entries.
const scopes = new WeakMap<object, { definition: Definition; members: object }>();
const groups = new WeakMap<object, readonly Entry[]>();

/** The entries in a keyspace or in one of its scopes, in the order of definition; or the one. */
export function entriesOf(target: unknown): readonly Entry[] {
  const entry = entryOf(target);
  const entries = entry ? [entry] : groups.get(target as object);
  if (entries) return entries;
  throw invalidArgument('The keys', 'a keyspace, or a scope or entry taken from one', target);
}

function checkMembers(members: unknown): object {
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
  const rules = rulesOf(options?.fields, false);
  parseSource(source, rules);
  const made = Object.freeze({});
  const definition = { source, rules, settings: readSettings(options) };
  scopes.set(made, { definition, members: checkMembers(entries) });
  return made;
}

/** Turns the user's tree into templates, and collects their entries. */
class Binder implements Neighbours {
  readonly entries: Entry[] = [];
  readonly #separator: string;
  readonly #dialect: Dialect;
  #ranking: { entry: Entry; steps: ReturnType<typeof stepsOf> }[] | undefined;

  constructor(separator: string) {
    this.#separator = separator;
    this.#dialect = templateDialect(separator);
  }

  bindGroup(members: object, outer: Definition, path: readonly string[]): object {
    if (path.length > MAX_DEPTH) {
      const message = `A keyspace nests at most ${MAX_DEPTH} levels. Does an object hold itself?`;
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

  #bind(member: unknown, outer: Definition, path: readonly string[]): unknown {
    const inner = scopes.get(member as object);
    if (inner) return this.bindGroup(inner.members, this.#nest(outer, inner.definition), path);
    if (isPlainObject(member)) return this.bindGroup(member, outer, path);
    return within(path, () => toTemplate(this.#addEntry(member, outer, path.join('.'))));
  }

  #addEntry(member: unknown, outer: Definition, name: string): Entry {
    const own: Definition | undefined =
      typeof member === 'string'
        ? { source: parseSource(member, new Map()).text, rules: new Map(), settings: {} }
        : entryOf(member)?.definition;
    if (!own) {
      throw invalidArgument('An entry', 'a string, template, scope or plain object', member);
    }
    const { separator = this.#separator } = own.settings;
    if (separator !== this.#separator) {
      const wanted = `the keyspace's ${describe(this.#separator)}, or left out`;
      throw invalidArgument("A template's separator", wanted, separator);
    }
    const definition = this.#nest(outer, own);
    if (definition.source === '') {
      const message = '"" names the key of a scope, and there is none here. Write a template.';
      throw new KeyError('INVALID_TEMPLATE', message);
    }
    const entry = new Entry(name, definition, this.#dialect, this);
    this.entries.push(entry);
    return entry;
  }

  #nest(outer: Definition, inner: Definition): Definition {
    return {
      source: [outer.source, inner.source].filter((part) => part !== '').join(this.#separator),
      rules: new Map([...outer.rules, ...inner.rules]),
      settings: { ...outer.settings, ...inner.settings },
    };
  }

  rivalsOf(entry: Entry): Entry[] {
    this.#ranking ??= rank(this.entries).map((each) => ({
      entry: each,
      steps: stepsOf(each.layout),
    }));
    const place = this.#ranking.findIndex((each) => each.entry === entry);
    const { steps } = this.#ranking[place];
    return this.#ranking
      .slice(0, place)
      .filter((above) => mayOverlap(above.steps, steps))
      .map((above) => above.entry);
  }
}

/** By precedence, literals and name, so that the order of definition changes no key's owner. */
function rank(entries: readonly Entry[]): Entry[] {
  return entries
    .map((entry) => ({
      entry,
      precedence: precedenceOf(entry.layout),
      label: [...entry.layout.literals, entry.name].join('%'),
    }))
    .sort((a, b) => {
      const at = a.precedence.findIndex((value, index) => value !== b.precedence[index]);
      if (at !== -1) return b.precedence[at] - a.precedence[at];
      return a.label < b.label ? -1 : 1;
    })
    .map(({ entry }) => entry);
}

function checkDistinct(entries: readonly Entry[]): void {
  const names = new Set<string>();
  const byLiterals = new Map<string, Entry[]>();
  for (const entry of entries) {
    if (names.has(entry.name)) {
      const message = `Two entries have the name ${describe(entry.name)}. Rename the one with a ".".`;
      throw new KeyError('DUPLICATE_NAME', message);
    }
    names.add(entry.name);
    const literals = entry.layout.literals.join('%');
    const alike = byLiterals.get(literals) ?? [];
    const twin = alike.find((other) => !fieldsDiffer(other.layout, entry.layout));
    if (twin) {
      const problem = `The keys of ${twin.name} and ${entry.name} cannot be told apart.`;
      throw new KeyError('AMBIGUOUS_KEY', `${problem} Give one of them a literal of its own.`);
    }
    byLiterals.set(literals, [...alike, entry]);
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
export function keyspace<const Members extends Entries>(
  entries: Members,
  options?: KeyOptions & {
    /** What every key starts with, such as an environment and a version. */
    readonly prefix?: string | readonly string[];
  },
): Keyspace<Members>;
export function keyspace(entries: unknown, options?: KeyOptions & { prefix?: unknown }): unknown {
  checkOptions(options, ['prefix', ...KEY_OPTIONS]);
  const settings = readSettings(options);
  const separator = settings.separator ?? DEFAULT_SEPARATOR;
  const root = { source: readPrefix(options?.prefix, separator), rules: new Map(), settings };
  const binder = new Binder(separator);
  const keys = binder.bindGroup(checkMembers(entries), root, []);
  checkDistinct(binder.entries);
  return keys;
}
