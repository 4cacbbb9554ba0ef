// An entry is one kind of key: a template with its limits. In a keyspace it also knows which other
// entries keep a key that both could make.
import { invalidArgument, KeyError } from '../../errors.js';
import { invalidTemplate } from '../errors.js';
import type { DeclaredFieldType, FieldTypes, Unescaped } from '../fields/field-type.js';
import { buildKey } from '../pattern/build.js';
import {
  type CompiledTemplate,
  compileTemplate,
  isRaw,
  type KeyStyle,
  type ParameterValues,
} from '../pattern/compile.js';
import { fitsIn, keyTooLong, type LengthLimit } from '../pattern/max-bytes.js';
import { parseKey } from '../pattern/parse.js';
import { buildFromRow, parameterRowCheck, pickFromRow, type RowCheck } from '../pattern/row.js';
import { parseSource } from '../pattern/source.js';
import { SHORTENED_OVERHEAD } from '../spelling/shortened.js';
import { readSettings, type Settings } from './settings.js';
import { fingerprintOf, shortenKey } from './shorten.js';

export interface EntryDefinition {
  readonly source: string;
  readonly types: FieldTypes;
  readonly settings: Settings;
  /** The texts of the entry and its scopes, without the keyspace's prefix. */
  readonly ownText: string;
  /** The texts of the entry and its scopes that come after the last one with a placeholder. */
  readonly textAfterPlaceholders: string;
}

/** The definition of one template or scope, before it is put inside another. */
export function define(source: string, types: FieldTypes, settings: Settings): EntryDefinition {
  const isPlain = parseSource(source, types).names.length === 0;
  return { source, types, settings, ownText: source, textAfterPlaceholders: isPlain ? source : '' };
}

/** What an entry asks of its keyspace. It is apart, so that a lone template's bundle lacks it. */
export interface KeyspaceEntries {
  /** Makes a function that says why `entry` may not make a key, if another entry keeps that key. */
  rivalCheckOf(entry: Entry): RivalCheck;
  /** The entries whose shortened keys carry the fingerprint of those of `entry`, including it. */
  alikeOf(entry: Entry): readonly Entry[];
}

export type RivalCheck = (key: string) => string | undefined;

const TOO_LONG_ADVICE = `Pass shorter values, or set overflow: "digest" and maxBytes to ${SHORTENED_OVERHEAD} or more.`;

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
  readonly keyspace: KeyspaceEntries | undefined;
  /** It is set only if extra members are ignored. */
  readonly #checkRow: RowCheck | undefined;
  /** It is set only if a key past `maxBytes` is refused. */
  readonly #limit: LengthLimit | undefined;
  readonly #unescaped: Unescaped | undefined;
  #checkRivals: RivalCheck | undefined;
  #fingerprint: string | undefined;

  constructor(
    name: string,
    definition: EntryDefinition,
    style: KeyStyle,
    keyspace?: KeyspaceEntries,
  ) {
    const { source, types, settings, ownText, textAfterPlaceholders } = definition;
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
    this.#limit = maxBytes && !this.shortens ? { maxBytes, advice: TOO_LONG_ADVICE } : undefined;
    this.#checkRow =
      extra === 'ignore'
        ? parameterRowCheck(this.compiled, textAfterPlaceholders, ownText)
        : undefined;
    this.#unescaped = this.compiled.slots.find(isRaw)?.type.inTemplate as Unescaped | undefined;
    this.keyspace = keyspace;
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

  fieldType(name: string): DeclaredFieldType | undefined {
    return this.compiled.slots.find((slot) => slot.name === name)?.type;
  }

  build(parameters: unknown): string {
    const { compiled } = this;
    return this.finish(
      this.#checkRow
        ? buildFromRow(compiled, this.#checkRow(parameters), this.#limit)
        : buildKey(compiled, parameters, this.#limit),
    );
  }

  /** The argument of `build` without the members that it ignores, for code that refuses those. */
  pick(parameters: unknown): unknown {
    return this.#checkRow ? pickFromRow(this.compiled, this.#checkRow(parameters)) : parameters;
  }

  /** Checks a filled-in template, and shortens it if need be. The result is the key to store. */
  finish(key: string): string {
    const conflict = this.#conflictOf(key);
    if (conflict !== undefined) throw new KeyError('AMBIGUOUS_KEY', conflict);
    if (fitsIn(key, this.maxBytes)) return key;
    if (this.shortens) return shortenKey(this, key);
    throw keyTooLong(key, this.maxBytes, TOO_LONG_ADVICE);
  }

  /** The parameters of a key that `build` writes and does not shorten. */
  parse(text: string): ParameterValues | undefined {
    const values = fitsIn(text, this.maxBytes) ? parseKey(this.compiled, text) : undefined;
    return values && !this.#conflictOf(text) ? values : undefined;
  }

  /** Why this entry may not make `key`, or `undefined` if it may. */
  #conflictOf(key: string): string | undefined {
    // Its rivals are found on first use: comparing every pair of entries would slow start-up.
    this.#checkRivals ??= this.keyspace?.rivalCheckOf(this);
    return this.#checkRivals?.(key) ?? this.#unescaped?.conflictOf(key);
  }
}
