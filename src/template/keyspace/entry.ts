// One kind of key: a layout with its limits and, in a keyspace, the entries that it gives way to.
import { describe, invalidArgument, KeyError } from '../../errors.js';
import { checkInteger } from '../../options.js';
import { fitsIn, keyTooLong } from '../pattern/max-bytes.js';
import { type Coding, charactersUpTo, delimiterOf, escaping, verbatim } from '../spelling/escape.js';
import { compile, type Dialect, type Layout, read, type Values } from '../pattern/layout.js';
import { type Rule, scalarRule } from '../fields/field-type.js';
import { SHORTENED_OVERHEAD, shapeOf, shorten, splitShortened } from './shorten.js';
import { checkLiteral, invalidTemplate, parseSource } from '../pattern/source.js';
import { write } from '../pattern/build.js';

/** The options that a keyspace, a scope or a template has set, checked. */
export interface Settings {
  readonly separator?: string;
  readonly ttl?: number;
  readonly maxBytes?: number;
  readonly overflow?: 'refuse' | 'digest';
}

export interface Definition {
  readonly source: string;
  readonly rules: ReadonlyMap<string, Rule>;
  readonly settings: Settings;
}

/** An entry's place among the others of its keyspace. */
export interface Neighbours {
  /** All the entries, itself too. */
  readonly entries: readonly Entry[];
  /** The entries that keep any key that they share with `entry`. */
  rivalsOf(entry: Entry): readonly Entry[];
}

export const DEFAULT_SEPARATOR = ':';

export function readSettings(options: Settings = {}): Settings {
  const { separator, ttl, maxBytes, overflow } = options;
  if (overflow !== undefined && overflow !== 'refuse' && overflow !== 'digest') {
    throw invalidArgument('overflow', '"refuse" or "digest"', overflow);
  }
  if (separator !== undefined) checkLiteral('separator', separator);
  if (ttl !== undefined) checkInteger('ttl, in seconds,', ttl, 1, Number.MAX_SAFE_INTEGER);
  if (maxBytes !== undefined) {
    const min = overflow === 'digest' ? SHORTENED_OVERHEAD : 1;
    checkInteger('maxBytes', maxBytes, min, Number.MAX_SAFE_INTEGER);
  }
  const set = Object.entries({ separator, ttl, maxBytes, overflow });
  return Object.fromEntries(set.filter(([, value]) => value !== undefined));
}

export function templateDialect(separator: string): Dialect {
  const reserved = `${charactersUpTo(' ')}\x7F%{}${separator}`;
  const codings = new Map<string, Coding>();
  return {
    fallback: scalarRule(),
    hasHashTags: true,
    coding(rule, following) {
      if (rule.end || rule.kind === 'raw') return verbatim(rule.end);
      const delimiter = delimiterOf(following);
      const coding = codings.get(delimiter) ?? escaping(reserved + delimiter);
      codings.set(delimiter, coding);
      return coding;
    },
  };
}

export class Entry {
  /** The path in its keyspace, such as `school.student.profile`; outside one, its source. */
  readonly name: string;
  readonly definition: Definition;
  readonly layout: Layout;
  /** In seconds. */
  readonly ttl: number | undefined;
  readonly maxBytes: number;
  /** Whether a key past `maxBytes` is shortened. */
  readonly shortens: boolean;
  readonly #hasRaw: boolean;
  readonly #neighbours: Neighbours | undefined;
  #rivals: readonly Entry[] | undefined;
  #shape: string | undefined;
  #alike: readonly Entry[] | undefined;

  constructor(name: string, definition: Definition, dialect: Dialect, neighbours?: Neighbours) {
    const { source, rules, settings } = definition;
    const { ttl, maxBytes, overflow } = readSettings(settings);
    if (overflow === 'digest' && maxBytes === undefined) {
      throw invalidArgument('With overflow: "digest", maxBytes', 'given too', maxBytes);
    }
    this.layout = compile(parseSource(source, rules), rules, dialect);
    const descending = this.layout.slots.find((slot) => slot.rule.descending);
    if (descending) {
      const problem = `%${descending.name}% is descending, but a template's keys have no order.`;
      throw invalidTemplate(source, `${problem} Use sortKey, or leave out field.desc().`);
    }
    this.name = name;
    this.definition = definition;
    this.ttl = ttl;
    this.maxBytes = maxBytes ?? Number.POSITIVE_INFINITY;
    this.shortens = overflow === 'digest';
    this.#hasRaw = this.layout.slots.at(-1)?.rule.kind === 'raw';
    this.#neighbours = neighbours;
  }

  /** The names of the parameters, in the order of the key. */
  get parameters(): readonly string[] {
    return this.layout.names;
  }

  /** What its shortened keys carry, to show whose they are. */
  get shape(): string {
    this.#shape ??= shapeOf(this.layout);
    return this.#shape;
  }

  /** The entries of its keyspace whose shortened keys carry the same shape, itself too. */
  get alike(): readonly Entry[] {
    this.#alike ??= (this.#neighbours?.entries ?? [this]).filter(
      (other) => other.shortens && other.shape === this.shape,
    );
    return this.#alike;
  }

  build(parameters: unknown): string {
    return this.finish(write(this.layout, parameters));
  }

  /** The key to store for a filled-in layout. */
  finish(key: string): string {
    const objection = this.#objectionTo(key);
    if (objection !== undefined) throw new KeyError('AMBIGUOUS_KEY', objection);
    if (fitsIn(key, this.maxBytes)) return key;
    if (this.shortens) return shorten(this, key);
    throw keyTooLong(key, this.maxBytes, 'Pass shorter values, or set overflow: "digest".');
  }

  /** The parameters of a key that `build` writes and does not shorten. */
  parse(text: string): Values | undefined {
    const values = read(this.layout, text);
    const isWritten = values && fitsIn(text, this.maxBytes) && !this.#objectionTo(text);
    return isWritten ? values : undefined;
  }

  #objectionTo(key: string): string | undefined {
    // Found on first use: comparing every pair of entries would slow the start of a program.
    this.#rivals ??= this.#neighbours?.rivalsOf(this) ?? [];
    for (const rival of this.#rivals) {
      if (read(rival.layout, key) === undefined) continue;
      const problem = `${this.name} cannot make ${describe(key)}: that is a key of ${rival.name}.`;
      return `${problem} Pass another value, or give the two entries different literals.`;
    }
    if (this.#hasRaw && splitShortened(key)) {
      return `The raw value makes ${describe(key)} end as a shortened key does. Use field.string().`;
    }
    return undefined;
  }
}
