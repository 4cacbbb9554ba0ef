import { checkInteger, checkOptions } from '../options.js';
import type { AnyKeys } from '../template/internal.js';
import { audit } from './audit.js';
import type { Binding } from './binding.js';
import { connectionOf, type RedisClient } from './client.js';
import { invalidate, scan } from './invalidate.js';
import { rekey } from './rekey.js';
import { KeyspaceTree } from './tree.js';
import type { AuditOptions, BoundKeyspace, RekeyOptions } from './types.js';
import { StoredValues } from './values.js';
import { Versions } from './versions.js';

const DEFAULT_BATCH_SIZE = 1000;
// A batch is spread into one call, and engines limit the number of arguments.
const MAX_BATCH_SIZE = 10_000;

interface BindOptions {
  /** The version before this one. Reads fall back to its keys, and invalidations reach them. */
  readonly previous?: AnyKeys | undefined;
  /** About how many keys one SCAN looks at, and so how many are handled at once. By default 1,000. */
  readonly batchSize?: number;
}

/**
 * Binds a keyspace to your own client, which you connect and close.
 *
 * @example
 * const keys = keyspace({ user: scope('user:%id%', { cart: 'cart' }) }, { ttl: 600 });
 * const store = bindKeyspace(client, keys);
 * await store.set(keys.user.cart, { id: 7 }, '["tea"]');
 * await store.invalidate(keys.user, { id: 7 }); // => { deleted: 1, undecided: 0 }
 */
export function bindKeyspace<Keys extends AnyKeys>(
  client: RedisClient,
  keys: Keys,
  options?: BindOptions,
): BoundKeyspace<Keys>;
export function bindKeyspace(client: unknown, keys: unknown, options?: BindOptions): unknown {
  const connection = connectionOf(client);
  const tree = new KeyspaceTree('The keys', keys);
  checkOptions(options, ['previous', 'batchSize']);
  const { previous, batchSize = DEFAULT_BATCH_SIZE } = options ?? {};
  const binding: Binding = {
    connection,
    tree,
    versions:
      previous === undefined
        ? undefined
        : new Versions(tree, new KeyspaceTree('previous', previous)),
    batchSize: checkInteger('batchSize', batchSize, 1, MAX_BATCH_SIZE),
    loads: new Map(),
  };
  const values = new StoredValues(binding);
  return {
    get: values.get.bind(values),
    set: values.set.bind(values),
    getOrLoad: values.getOrLoad.bind(values),
    stats: values.stats.bind(values),
    scan: (target: unknown, ...given: unknown[]) => scan(binding, target, given),
    invalidate: (target: unknown, ...given: unknown[]) => invalidate(binding, target, given),
    rekey: (chosen?: RekeyOptions) => rekey(binding, chosen),
    audit: (chosen?: AuditOptions) => audit(binding, chosen),
  };
}
