import oldIoredis from 'ioredis-oldest';
import oldIovalkey from 'iovalkey-oldest';
import * as refreshingRedis from 'redis-client-5.5';
import * as oldRedis from 'redis-oldest';
import { ioredisLike, nodeRedis } from './clients.js';

/**
 * If its connections opened out of order, this version's pool lists one as both idle and in use. Its
 * `destroy` then closes every idle connection, and throws when it comes to that one again.
 */
function createOldPool(options) {
  const pool = oldRedis.createClient(options).createPool({ minimum: 8, maximum: 8 });
  const destroy = pool.destroy.bind(pool);
  pool.destroy = () => {
    try {
      destroy();
    } catch (error) {
      // This version does not export the class.
      if (error.constructor.name !== 'ClientClosedError') throw error;
    }
  };
  return pool;
}

/** The oldest version that the reference claims of each client. node-redis 5 has no `keyPrefix`. */
export const oldest = {
  'ioredis 5.0.0': ioredisLike(oldIoredis.default, oldIoredis.Cluster),
  'iovalkey 0.0.1': ioredisLike(oldIovalkey.default, oldIovalkey.Cluster),
  'node-redis 5.0.0': nodeRedis(oldRedis),
  'node-redis 5.0.0 on RESP3, pooled where single': nodeRedis(oldRedis, { RESP: 3 }, createOldPool),
};

/** The oldest node-redis that can be made to read a cluster's slots again. */
export const oldestRefreshing = nodeRedis(refreshingRedis);
