import { checkInteger, checkOptions } from '../options.js';
import type { AnyKeys } from '../template/internal.js';
import type { Binding } from './binding.js';
import { Loads } from './cache/loads.js';
import { StoredValues } from './cache/values.js';
import { Writes } from './cache/writes.js';
import { adaptClient, type RedisClient } from './client/adapters.js';
import { connectionOver } from './client/connection.js';
import { guardListener } from './listeners.js';
import { rekey } from './migrate/rekey.js';
import { Versions } from './migrate/versions.js';
import { audit } from './scan/audit.js';
import { invalidate, scan } from './scan/invalidate.js';
import { KeyspaceTree } from './tree.js';
import type { AuditOptions, BindOptions, BoundKeyspace, RekeyOptions } from './types.js';

const DEFAULT_BATCH_SIZE = 1000;
// A batch is spread into one call, and engines limit the number of arguments.
const MAX_BATCH_SIZE = 10_000;
const DEFAULT_LOAD_WAIT_MS = 5000;
// A caller that sets timeoutMs prefers a second load to a long wait.
const HURRIED_LOAD_WAIT_MS = 1000;
// setTimeout fires at once if its delay does not fit in 31 bits.
const MAX_DELAY_MS = 0x7fff_ffff;
const BIND_OPTIONS = ['onError', 'timeoutMs', 'loadWaitMs', 'onEvent', 'previous', 'batchSize'];

function createBinding(client: unknown, keys: unknown, options: BindOptions = {}): Binding {
  const adapter = adaptClient(client);
  const tree = new KeyspaceTree('The keys', keys);
  checkOptions(options, BIND_OPTIONS);
  const {
    timeoutMs,
    loadWaitMs = timeoutMs === undefined ? DEFAULT_LOAD_WAIT_MS : HURRIED_LOAD_WAIT_MS,
    previous,
    batchSize = DEFAULT_BATCH_SIZE,
  } = options;
  if (timeoutMs !== undefined) checkInteger('timeoutMs', timeoutMs, 1, MAX_DELAY_MS);
  const connection = connectionOver(adapter, timeoutMs);
  const onError = guardListener('onError', options.onError);
  const oldTree = previous === undefined ? undefined : new KeyspaceTree('previous', previous);
  return {
    connection,
    tree,
    versions: oldTree && new Versions(tree, oldTree),
    batchSize: checkInteger('batchSize', batchSize, 1, MAX_BATCH_SIZE),
    loads: new Loads(checkInteger('loadWaitMs', loadWaitMs, 1, MAX_DELAY_MS)),
    writes: new Writes(connection, onError),
    onError,
    onEvent: guardListener('onEvent', options.onEvent),
  };
}

/**
 * Binds a keyspace to your own client, which you connect and close.
 *
 * @example
 * const keys = keyspace({ user: scope('user:%id%', { cart: 'cart' }) }, { ttl: 600 });
 * const store = bindKeyspace(client, keys, { timeoutMs: 200, onError: console.error });
 * await store.set(keys.user.cart, { id: 7 }, '["tea"]');
 * await store.invalidate(keys.user, { id: 7 }); // => { deleted: 1, undecided: 0 }
 */
export function bindKeyspace<Keys extends AnyKeys>(
  client: RedisClient,
  keys: Keys,
  options?: BindOptions,
): BoundKeyspace<Keys>;
export function bindKeyspace(client: unknown, keys: unknown, options?: BindOptions): unknown {
  const binding = createBinding(client, keys, options);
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
