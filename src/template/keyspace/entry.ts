// An entry is one kind of key: a template with its limits. In a keyspace it also knows which other
// entries keep a key that both could make.
import { describe, invalidArgument, KeyError } from '../../errors.js';
import { invalidTemplate } from '../errors.js';
import type { FieldType, FieldTypes } from '../fields/field-type.js';
import { buildKey } from '../pattern/build.js';
import {
  type CompiledTemplate,
  compileTemplate,
  isRaw,
  type KeyStyle,
  type ParameterValues,
} from '../pattern/compile.js';
import { fitsIn, keyTooLong } from '../pattern/max-bytes.js';
import { parseKey } from '../pattern/parse.js';
import { buildFromRow, pickFromRow } from '../pattern/row.js';
import { parseSource } from '../pattern/source.js';
import { readSettings, type Settings } from './settings.js';
import { fingerprintOf, shortenKey, splitShortened } from './shorten.js';

export interface EntryDefinition {
  readonly source: string;
  readonly types: FieldTypes;
  readonly settings: Settings;
}

/** An entry's place among the others of its keyspace. */
export interface KeyspaceEntries {
  /** All the entries of the keyspace, including this one. */
  readonly entries: readonly Entry[];
  /** The entries that keep any key that they share with `entry`. */
  rivalsOf(entry: Entry): readonly Entry[];
}

export class Entry {
  /** The path in its keyspace, such as `school.student.profile`. Outside a keyspace, its source. */
  readonly name: string;
  readonly definition: EntryDefinition;
  readonly compiled: CompiledTemplate;
  /** In seconds. */
  readonly ttl: number | undefined;
  readonly maxBytes: number;
  /** Whether a key past `maxBytes` is shortened. */
  readonly shortens: boolean;
  readonly #ignoresExtra: boolean;
  readonly #hasRaw: boolean;
  readonly #keyspace: KeyspaceEntries | undefined;
  #rivals: readonly Entry[] | undefined;
  #fingerprint: string | undefined;
  #alike: readonly Entry[] | undefined;

  constructor(
    name: string,
    definition: EntryDefinition,
    style: KeyStyle,
    keyspace?: KeyspaceEntries,
  ) {
    const { source, types, settings } = definition;
    const { ttl, maxBytes, overflow, extra } = readSettings(settings);
    if (overflow === 'digest' && maxBytes === undefined) {
      throw invalidArgument('With overflow: "digest", maxBytes', 'given too', maxBytes);
    }
    this.compiled = compileTemplate(parseSource(source, types), types, style);
    const descending = this.compiled.slots.find((slot) => slot.type.isDescending);
    if (descending) {
      const problem = `%${descending.name}% is descending, but a template's keys have no order.`;
      throw invalidTemplate(source, `${problem} Use sortKey, or leave out field.desc().`);
    }
    this.name = name;
    this.definition = definition;
    this.ttl = ttl;
    this.maxBytes = maxBytes ?? Number.POSITIVE_INFINITY;
    this.shortens = overflow === 'digest';
    this.#ignoresExtra = extra === 'ignore';
    this.#hasRaw = this.compiled.slots.some(isRaw);
    this.#keyspace = keyspace;
  }

  /** The names of the parameters, in the order of the key. */
  get parameters(): readonly string[] {
    return this.compiled.names;
  }

  /** The digits in its shortened keys that show which entry made them. */
  get fingerprint(): string {
    this.#fingerprint ??= fingerprintOf(this.compiled);
    return this.#fingerprint;
  }

  /**
   * The entries of its keyspace whose shortened keys carry the same fingerprint, including this
   * one.
   */
  get alike(): readonly Entry[] {
    this.#alike ??= (this.#keyspace?.entries ?? [this]).filter(
      (other) => other.shortens && other.fingerprint === this.fingerprint,
    );
    return this.#alike;
  }

  fieldType(name: string): FieldType | undefined {
    return this.compiled.slots.find((slot) => slot.name === name)?.type;
  }

  build(parameters: unknown): string {
    const { compiled } = this;
    return this.finish(
      this.#ignoresExtra ? buildFromRow(compiled, parameters) : buildKey(compiled, parameters),
    );
  }

  /** The argument of `build` without the members that it ignores, for code that is strict. */
  pick(parameters: unknown): unknown {
    return this.#ignoresExtra ? pickFromRow(this.compiled, parameters) : parameters;
  }

  /** Checks a filled-in template, and shortens it if need be. The result is the key to store. */
  finish(key: string): string {
    const conflict = this.#conflictOf(key);
    if (conflict !== undefined) throw new KeyError('AMBIGUOUS_KEY', conflict);
    if (fitsIn(key, this.maxBytes)) return key;
    if (this.shortens) return shortenKey(this, key);
    throw keyTooLong(key, this.maxBytes, 'Pass shorter values, or set overflow: "digest".');
  }

  /** The parameters of a key that `build` writes and does not shorten. */
  parse(text: string): ParameterValues | undefined {
    const values = parseKey(this.compiled, text);
    const isWritten = values && fitsIn(text, this.maxBytes) && !this.#conflictOf(text);
    return isWritten ? values : undefined;
  }

  /** Why this entry may not make `key`, or `undefined` if it may. */
  #conflictOf(key: string): string | undefined {
    // They are found on first use: comparing every pair of entries would slow start-up.
    this.#rivals ??= this.#keyspace?.rivalsOf(this) ?? [];
    for (const rival of this.#rivals) {
      if (parseKey(rival.compiled, key) === undefined) continue;
      const problem = `${this.name} cannot make ${describe(key)}: that is a key of ${rival.name}.`;
      return `${problem} Pass another value, or give the two entries different literals.`;
    }
    if (this.#hasRaw && splitShortened(key)) {
      return `The raw value makes ${describe(key)} end as a shortened key does. Use field.string().`;
    }
    return undefined;
  }
}
