import type { KeyError } from '../errors.js';
import type {
  AnyEntry,
  AnyKeys,
  Exact,
  Named,
  NoMembers,
  OptionalNamesOf,
  ParametersOf,
  SomeParametersOf,
  WholeParametersOf,
} from '../template/internal.js';

type EntryNameOf<Keys> = Named<Keys> extends { name: infer Name extends string } ? Name : string;

/** Allows `undefined` only for an optional field, although any optional member normally does. */
type SomeOf<Target, Given> = Exact<Given, keyof SomeParametersOf<Target>> & {
  readonly [Name in Exclude<
    keyof Given,
    OptionalNamesOf<ParametersOf<Target>>
  >]: NonNullable<unknown>;
};

/**
 * What `onEvent` is given.
 *
 * @example
 * const onEvent = ({ type, entry }: KeyspaceEvent) => metrics.increment(`cache.${entry}.${type}`);
 */
export interface KeyspaceEvent {
  readonly type: 'hit' | 'miss' | 'write' | 'invalidation';
  /** The dotted name of the entry, such as `user.cart`. */
  readonly entry: string;
  /** The key, without the client's `keyPrefix`. */
  readonly key: string;
}

export interface BindOptions {
  /**
   * With this listener, `getOrLoad` reports a failed read or write here and gives the loaded value.
   * The other methods still throw. It also hears of a timed-out write that could not be deleted.
   */
  readonly onError?: ((error: KeyError) => unknown) | undefined;
  /** How long to wait for the reply to each command. By default, as long as the client waits. */
  readonly timeoutMs?: number | undefined;
  /**
   * How long `getOrLoad` waits for another call's load before one more load is started. The default
   * is 5,000, or 1,000 if `timeoutMs` is set.
   */
  readonly loadWaitMs?: number | undefined;
  /** Is called for each hit, miss, write and invalidated key. What it throws is ignored. */
  readonly onEvent?: ((event: KeyspaceEvent) => unknown) | undefined;
  /** The version before this one. Reads fall back to its keys, and invalidations reach them. */
  readonly previous?: AnyKeys | undefined;
  /** About how many keys one SCAN looks at, and so how many are handled at once. By default 1,000. */
  readonly batchSize?: number;
}

export interface WriteOptions {
  /** The TTL in seconds. It replaces the entry's TTL. */
  readonly ttl?: number;
}

export interface Reads {
  hits: number;
  misses: number;
  /** How many of the hits were found under a key of the previous keyspace. */
  fallbacks: number;
}

export interface Invalidation {
  deleted: number;
  /** Counts the shortened keys that no longer show a given parameter. They are not deleted. */
  undecided: number;
}

export interface RekeyOptions {
  /** A cursor that an earlier run reported. The job continues from there. */
  readonly cursor?: string | undefined;
  /** Called and awaited after each batch. To stop the job, throw. */
  readonly onProgress?: (progress: RekeyProgress) => unknown;
}

/**
 * What one call of `rekey` has done so far.
 *
 * @example
 * await store.rekey({ onProgress: ({ moved, cursor }: RekeyProgress) => save(moved, cursor) });
 */
export interface RekeyProgress {
  moved: number;
  /** Old keys that were deleted because the new key had a value already. */
  superseded: number;
  /** Old keys that have no new key, and were left in place. */
  skipped: number;
  cursor: string;
}

export interface AuditOptions {
  /** A SCAN glob, for a database that is shared. By default `'*'`. */
  readonly match?: string;
  /** The most keys that each finding lists. By default 100. */
  readonly maxListed?: number;
}

export interface Finding {
  count: number;
  /** The first `maxListed` of the keys. */
  keys: string[];
}

/**
 * What `audit` found.
 *
 * @example
 * const { unexplained }: Audit = await store.audit();
 * unexplained; // => { count: 1, keys: ['usr:7'] }
 */
export interface Audit<Name extends string = string> {
  /** How many keys each entry has. */
  entries: Record<Name, number>;
  /** Keys of the previous keyspace. */
  previous: Finding;
  /** Keys that no entry makes. */
  unexplained: Finding;
  /** Keys that never expire, although their entry has a `ttl`. */
  withoutTtl: Finding;
}

/**
 * A keyspace on a client, made by `bindKeyspace`.
 *
 * @example
 * const store: BoundKeyspace<typeof keys> = bindKeyspace(client, keys);
 * await store.get(keys.user, { id: 7 }); // => undefined
 */
export interface BoundKeyspace<Keys = AnyKeys> {
  /** The value, or `undefined` if there is none. */
  get<Entry extends AnyEntry, Given extends ParametersOf<Entry>>(
    entry: Entry,
    ...parameters: NoMembers extends ParametersOf<Entry>
      ? [parameters?: WholeParametersOf<Entry, Given>]
      : [parameters: WholeParametersOf<Entry, Given>]
  ): Promise<string | undefined>;

  /** Stores the value with the entry's TTL. */
  set<Entry extends AnyEntry, Given extends ParametersOf<Entry>>(
    entry: Entry,
    parameters: WholeParametersOf<Entry, Given>,
    value: string,
    options?: WriteOptions,
  ): Promise<void>;

  /** The stored value, or else what `load` gives, which is stored unless it is `undefined`. */
  getOrLoad<
    Entry extends AnyEntry,
    Given extends ParametersOf<Entry>,
    Loaded extends string | undefined,
  >(
    entry: Entry,
    parameters: WholeParametersOf<Entry, Given>,
    load: () => Loaded | PromiseLike<Loaded>,
    options?: WriteOptions,
  ): Promise<string | Loaded>;

  /** The counts of this object's reads, by the name of the entry. */
  stats(): Record<EntryNameOf<Keys>, Reads>;

  /** The stored keys of an entry, a scope or the keyspace that have these parameters. */
  scan<Target extends AnyKeys, Given extends SomeParametersOf<Target>>(
    target: Target,
    ...parameters: [] | [some: SomeOf<Target, Given>]
  ): AsyncGenerator<string, void, undefined>;

  /** Deletes the keys that `scan` gives. */
  invalidate<Target extends AnyKeys, Given extends SomeParametersOf<Target>>(
    target: Target,
    ...parameters: [] | [some: SomeOf<Target, Given>]
  ): Promise<Invalidation>;

  /** Moves each key of the previous keyspace to its new name, with its type and TTL. */
  rekey(options?: RekeyOptions): Promise<RekeyProgress>;

  /** Compares the keys in the database with the keyspace. It changes nothing. */
  audit(options?: AuditOptions): Promise<Audit<EntryNameOf<Keys>>>;
}
