import { classify, isKey, KEY_BRAND } from '../canonical/classify.js';
import { KEY_MARK, MARK_MEMBER, SPREAD_MEMBER, TEXT_MEMBER } from '../canonical/key-marks.js';
import type { Members } from '../canonical/members.js';
import { parseValue } from '../canonical/read/json.js';
import { asToken, type DecodeOptions, readToken } from '../canonical/read/token.js';
import { valueOfText } from '../canonical/read/value.js';
import {
  asText,
  hasSameText,
  withWrittenText,
  withWrittenValue,
} from '../canonical/write/scratch.js';
import { asSha256, asUuid } from '../codec/sha256.js';
import { jumpHash, xxh64, xxh64Hex, xxh64Signed } from '../codec/xxh64.js';
import { invalidArgument, KeyError, unlessRejected } from '../errors.js';
import { checkInteger } from '../options.js';
import {
  canonicalOfFields,
  checkRecord,
  fieldsOfEntries,
  membersOf,
  newBuilder,
  selectFields,
} from './fields.js';
import { showAs } from './inspect.js';
import { intern } from './intern.js';
import type { Copy, Flat, Merged, NameOf, ValueOf } from './types.js';

/**
 * Gathers the fields of a key one by one. `add` changes the builder and returns it.
 *
 * @example
 * CompositeKey.builder().add('b', 2).add('a', 1).build().canonical; // => '{"a":1,"b":2}'
 */
export interface KeyBuilder<Fields extends object = object> {
  /** Throws `DUPLICATE_NAME` if the name was added before. */
  add<Name extends string, Value>(
    name: Name,
    value: Value,
  ): KeyBuilder<Flat<Fields & Record<Name, Value>>>;
  build(): CompositeKey<Fields>;
}

const MAX_SHARDS = 2 ** 31 - 1;

/**
 * An immutable key made of name/value pairs, the same whatever order they came in.
 *
 * @example
 * const key = CompositeKey.from({ seasonId: '45045054', matchId: '66724565' });
 * key.digest(); // => '100d969e4f7af112'
 * CompositeKey.decode(key.encode()).get('matchId'); // => '66724565'
 */
export class CompositeKey<Fields extends object = object> {
  readonly #text: string;
  // The same text, and two marks, where copies can see them; key-marks.ts says why. One frozen
  // member could serve in place of `#text` too, but freezing takes a third of the time of `from`.
  declare private readonly [TEXT_MEMBER]: string;
  declare private readonly [MARK_MEMBER]: unknown;
  declare private readonly [SPREAD_MEMBER]: true;
  /** Read on first use. */
  #members: Members | undefined;
  // Only this declaration uses `Fields`, and the methods infer theirs from `this`. That lets a key
  // with any fields be passed where a `CompositeKey` is expected.
  declare readonly [KEY_BRAND]: Fields;

  private constructor(canonical: string, proof: symbol) {
    if (proof !== TRUSTED) {
      throw new KeyError('INVALID_ARGUMENT', 'Make a key with CompositeKey.from, not with new.');
    }
    this.#text = canonical;
    this[TEXT_MEMBER] = canonical;
    this[MARK_MEMBER] = KEY_MARK;
    this[SPREAD_MEMBER] = true;
  }

  /** The fields of `key`, which must not be changed or handed out. */
  static #read(key: CompositeKey): Members {
    if (!(#members in key)) return membersOf(key);
    key.#members ??= membersOf(key);
    return key.#members;
  }

  /** The key of a plain object's members, of another key, or of a key's `structuredClone`. */
  static from<Fields extends object>(fields: CompositeKey<Fields>): CompositeKey<Fields>;
  static from<Fields extends object>(fields: Fields): CompositeKey<Fields>;
  static from(fields: object): CompositeKey {
    return new CompositeKey(canonicalOfFields(fields), TRUSTED);
  }

  /** The key of a Map, URLSearchParams or other iterable of pairs. Throws if a name occurs twice. */
  static fromEntries<Value>(
    entries: Iterable<readonly [string, Value]>,
  ): CompositeKey<Record<string, Value>>;
  static fromEntries(entries: Iterable<readonly unknown[]>): CompositeKey;
  static fromEntries(entries: Iterable<readonly unknown[]>): CompositeKey {
    return CompositeKey.from(fieldsOfEntries(entries));
  }

  static builder(): KeyBuilder {
    return newBuilder(CompositeKey.from) as KeyBuilder;
  }

  /** The key in a token. To have its fields checked, use `defineKey`. */
  static decode(token: string, options?: DecodeOptions): CompositeKey {
    const { text, value } = readToken(token, options);
    checkRecord(value, 'INVALID_TOKEN', 'The function decode reads a token of any value.');
    return new CompositeKey(text, TRUSTED);
  }

  /** The key of JSON text in any order and spacing, tags included. */
  static parse(json: string): CompositeKey {
    if (typeof json !== 'string') throw invalidArgument('The JSON text', 'a string', json);
    return CompositeKey.from(checkRecord(parseValue(json), 'INVALID_JSON', 'Give it a name.'));
  }

  /** As `from`, but equal keys are one object for as long as anything holds it. */
  static intern<Fields extends object>(fields: CompositeKey<Fields>): CompositeKey<Fields>;
  static intern<Fields extends object>(fields: Fields): CompositeKey<Fields>;
  static intern(fields: object): unknown {
    return intern(CompositeKey.from(fields));
  }

  /** Orders keys by their canonical text, for `sort`. */
  static compare(a: object, b: object): -1 | 0 | 1 {
    const left = canonicalOfFields(a);
    const right = canonicalOfFields(b);
    if (left === right) return 0;
    return left < right ? -1 : 1;
  }

  /** The canonical text. */
  get canonical(): string {
    // A proxy of a key, as reactive stores make, has no private fields.
    return #text in this ? this.#text : (this as CompositeKey)[TEXT_MEMBER];
  }

  /** The token: the canonical text in base64url. */
  encode(): string {
    return withWrittenText(this.canonical, asToken);
  }

  /** The token. */
  toString(): string {
    return this.encode();
  }

  /** The token. */
  toJSON(): string {
    return this.encode();
  }

  /** XXH64, as 16 hex digits. Not for keys that an adversary chooses. */
  digest(): string {
    return withWrittenText(this.canonical, xxh64Hex);
  }

  /** The digest as a signed 64-bit integer. */
  digestInt64(): bigint {
    return withWrittenText(this.canonical, xxh64Signed);
  }

  /** The digest as 8 big-endian bytes. */
  digestBytes(): Uint8Array {
    const bytes = new Uint8Array(8);
    new DataView(bytes.buffer).setBigInt64(0, this.digestInt64());
    return bytes;
  }

  /** SHA-256, as 64 hex digits. */
  sha256(): string {
    return withWrittenText(this.canonical, asSha256);
  }

  /** A UUID of version 8, made from the SHA-256. */
  uuid(): string {
    return withWrittenText(this.canonical, asUuid);
  }

  /** A shard from 0 to `count - 1`. One more shard moves keys only to the new one. */
  shard(count: number): number {
    checkInteger('The count of shards', count, 1, MAX_SHARDS);
    return jumpHash(withWrittenText(this.canonical, xxh64), count);
  }

  /** Whether `other` is an equal key, or plain fields that make one. Anything else is not. */
  equals(other: unknown): boolean {
    if (isKey(other)) return other.canonical === this.canonical;
    const kind = classify(other);
    return (
      (kind === 'record' || kind === 'key') &&
      unlessRejected(() => canonicalOfFields(other)) === this.canonical
    );
  }

  /** The low 32 bits of the digest, signed, as Immutable.js wants them. */
  hashCode(): number {
    return Number(this.digestInt64() & 0xffffffffn) | 0;
  }

  /** A copy of a field's value, or `undefined`. */
  get<F extends object, Name extends NameOf<F>>(
    this: CompositeKey<F>,
    name: Name,
  ): ValueOf<F, Name>;
  get(name: string): unknown {
    const value = this.has(name) ? CompositeKey.#read(this)[name] : undefined;
    if (typeof value !== 'object' || value === null) return value;
    return valueOfText(withWrittenValue(value, asText));
  }

  has(name: string): boolean {
    return Object.hasOwn(CompositeKey.#read(this), name);
  }

  /** The count of fields. */
  get size(): number {
    return Object.keys(CompositeKey.#read(this)).length;
  }

  /** A copy of the fields. */
  toObject<F extends object>(this: CompositeKey<F>): Copy<F>;
  toObject(): unknown {
    return valueOfText(this.canonical);
  }

  /** Copies of the `[name, value]` pairs, in canonical order. */
  [Symbol.iterator](): IterableIterator<[string, unknown]> {
    const entries = Object.entries(valueOfText(this.canonical) as Members);
    return entries.sort(([a], [b]) => (a < b ? -1 : 1)).values();
  }

  /** A key with these fields added or replaced. A field given as `undefined` is taken out. */
  with<F extends object, More extends object>(
    this: CompositeKey<F>,
    fields: More,
  ): CompositeKey<Merged<F, More>>;
  with(fields: object): unknown {
    return CompositeKey.from({ ...CompositeKey.#read(this), ...membersOf(fields) });
  }

  /** A key without these fields. */
  without<F extends object, Name extends NameOf<F>>(
    this: CompositeKey<F>,
    ...names: Name[]
  ): CompositeKey<Flat<Omit<F, Name>>>;
  without(...names: string[]): unknown {
    return CompositeKey.from(selectFields(CompositeKey.#read(this), names, false));
  }

  /** A key with only those of these fields that this one has. */
  pick<F extends object, Name extends NameOf<F>>(
    this: CompositeKey<F>,
    ...names: Name[]
  ): CompositeKey<Flat<Pick<F, Name & keyof F>>>;
  pick(...names: string[]): unknown {
    return CompositeKey.from(selectFields(CompositeKey.#read(this), names, true));
  }

  /**
   * Whether these fields are all there, with equal values. A field that is `undefined` is left out,
   * so every key contains `{ tenant: undefined }`. Check such a value before you filter by it.
   */
  contains(fields: object): boolean {
    const wanted = Object.entries(valueOfText(canonicalOfFields(fields)) as Members);
    const own = CompositeKey.#read(this);
    return wanted.every(
      ([name, value]) => this.has(name) && (own[name] === value || hasSameText(own[name], value)),
    );
  }
}

/** Adds the members that the public type must not show, and returns the symbol that `new` needs. */
function completeClass(): symbol {
  showAs(CompositeKey.prototype, 'CompositeKey', (key) => key.toObject());
  Object.defineProperty(CompositeKey.prototype, KEY_BRAND, { value: keyOfText });
  // `instanceof` also knows the keys of another copy of the package.
  Object.defineProperty(CompositeKey, Symbol.hasInstance, { value: isKey });
  return Symbol();
}

// The constructor uses this constant, so a bundler keeps the call exactly when it keeps the class.
const TRUSTED: symbol = /* @__PURE__ */ completeClass();

/** The key of a text that is known to be the canonical text of a record. */
export function keyOfText<Fields extends object>(text: string): CompositeKey<Fields> {
  // @ts-expect-error The constructor is private to this file.
  return new CompositeKey(text, TRUSTED);
}
