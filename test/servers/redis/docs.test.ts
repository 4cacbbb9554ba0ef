import { fileURLToPath } from 'node:url';
import { test } from 'vitest';
import { pagesAbout, runExamples, runProgram } from '../../support/examples.js';
import { onEveryServer, useRedis } from './servers.js';

const folder = fileURLToPath(new URL('..', import.meta.url));

onEveryServer((build) => {
  const redis = useRedis('single', build);

  test.each(pagesAbout('redis'))('the examples of %s compile and give what they say', (page) =>
    runExamples(page, { folder, env: { REDIS_URL: redis.nodes[0].url } }),
  );
});

test("each client's own type is a RedisClient", () =>
  runProgram(
    `import type { RedisClient } from 'canonkey/redis';
import type * as ioredis from 'ioredis';
import type * as iovalkey from 'iovalkey';
import type * as redis from 'redis';
type Fits<Client extends RedisClient> = Client;
export type All = [
  Fits<ioredis.Redis | ioredis.Cluster | iovalkey.Redis | iovalkey.Cluster>,
  Fits<redis.RedisClientType | redis.RedisClusterType | redis.RedisClientPoolType>,
  // @ts-expect-error
  Fits<ioredis.ChainableCommander>,
];`,
    { folder },
  ));
