// Each supported client, connected to a server or cluster that the caller has started.
import { Cluster, Redis } from 'ioredis';
import { Redis as Valkey, Cluster as ValkeyCluster } from 'iovalkey';
import * as redis from 'redis';

const ignore = () => {};
const address = ({ host, port }) => ({ host, port });

export function ioredisLike(Single, Many, own = {}) {
  return (nodes, { keyPrefix = '', reconnects = true, ...more } = {}) => {
    const { enableAutoPipelining, ...redisOptions } = { ...own, ...more };
    const shared = { keyPrefix, enableAutoPipelining };
    const client =
      nodes.length === 1
        ? new Single({
            ...address(nodes[0]),
            ...redisOptions,
            ...shared,
            ...(reconnects ? {} : { retryStrategy: null }),
          })
        : new Many(nodes.map(address), {
            redisOptions,
            ...shared,
            ...(reconnects ? {} : { clusterRetryStrategy: null, maxRedirections: 2 }),
          });
    client.on('error', ignore);
    return { client, close: () => client.disconnect() };
  };
}

export function nodeRedis(library, own, createSingle = library.createClient) {
  return async (nodes, { keyPrefix, reconnects = true, ...more } = {}) => {
    const socket = reconnects ? {} : { reconnectStrategy: false };
    const client =
      nodes.length === 1
        ? createSingle({
            socket: { ...address(nodes[0]), ...socket },
            keyPrefix,
            ...own,
            ...more,
          })
        : library.createCluster({
            rootNodes: nodes.map(({ url }) => ({ url })),
            defaults: { socket, ...more },
            keyPrefix,
            ...own,
          });
    client.on('error', ignore);
    await client.connect();
    return { client, close: () => client.isOpen && client.destroy() };
  };
}

/**
 * By name, a function from the nodes and `{ keyPrefix, reconnects }` to `{ client, close }`. Any other
 * option is the client's own, for each of its connections.
 */
export const clients = {
  ioredis: ioredisLike(Redis, Cluster, { protocol: 3 }),
  iovalkey: ioredisLike(Valkey, ValkeyCluster),
  'node-redis': nodeRedis(redis, { RESP: 3 }),
};

/** The same clients with the options that change what a reply looks like or how it is sent. */
export const variants = {
  'ioredis on RESP2 with numbers as strings': ioredisLike(Redis, Cluster, {
    protocol: 2,
    stringNumbers: true,
  }),
  'ioredis with RESP3 shapes and automatic pipelining': ioredisLike(Redis, Cluster, {
    protocol: 3,
    replyMapping: 'resp3',
    enableAutoPipelining: true,
  }),
  'iovalkey with automatic pipelining': ioredisLike(Valkey, ValkeyCluster, {
    enableAutoPipelining: true,
  }),
  'node-redis on RESP2, pooled where single': nodeRedis(redis, { RESP: 2 }, redis.createClientPool),
  'node-redis with a type mapping': nodeRedis(redis, {
    RESP: 3,
    commandOptions: {
      typeMapping: { [redis.RESP_TYPES.NUMBER]: String, [redis.RESP_TYPES.SIMPLE_STRING]: Buffer },
    },
  }),
};
