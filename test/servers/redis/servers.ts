import { bindKeyspace } from 'canonkey/redis';
import { afterAll, beforeAll, beforeEach, describe, onTestFinished, vi } from 'vitest';
import { describeBuilds } from '../start/each-build.js';
import { isSkipped } from '../start/programs.js';
import { ANY_REDIS, startRedis, startRedisCluster } from '../start/redis.js';
import { clients } from './clients.js';

export async function collect(keys) {
  const found = [];
  for await (const key of keys) found.push(key);
  return found.sort();
}

export const range = (count) => Array.from({ length: count }, (_, index) => index);

/** A load that the test ends with `finish(value)` or `fail(error)`, once `started` has resolved. */
export function slowLoad() {
  const slow = {};
  slow.started = new Promise((started) => {
    slow.load = vi.fn(() => {
      started();
      return new Promise((finish, fail) => Object.assign(slow, { finish, fail }));
    });
  });
  return slow;
}

/** Connects a client for the running test only. */
export async function connectTo(nodes, make = clients.ioredis, options = {}) {
  const { client, close } = await make(nodes, options);
  onTestFinished(close);
  return client;
}

/** Repeats the tests that `define(build)` declares on Debian's Redis, on Redis 8 and on Valkey. */
export const onEveryServer = (define) => describeBuilds(['redis'], define);

/** For the tests of clients and of timing, which do not depend on the server. */
export const onOneServer = (define) =>
  describe.skipIf(isSkipped(ANY_REDIS))(ANY_REDIS.name, () => define(ANY_REDIS));

async function startSingle(build) {
  const server = await startRedis({}, build);
  return { nodes: [server], stop: server.stop };
}

/**
 * Starts a server, or a cluster, for the enclosing suite, and empties it before each test. `raw` is
 * a client of the test's own with no prefix, and `direct` has one for each node. `layout` is for
 * `startRedisCluster`.
 */
export function useRedis(topology, build, layout) {
  let own = [];
  let server = null;
  const redis = {
    isCluster: topology === 'cluster',
    nodes: [],
    direct: [],
    raw: undefined,
    onEach: (action) => Promise.all(redis.direct.map(action)),
    stored: async () => (await redis.onEach((node) => node.keys('*'))).flat().sort(),
    fill: (keys, value = 'x') => Promise.all(keys.map((key) => redis.raw.set(key, value))),
    connect: (make, options) => connectTo(redis.nodes, make, options),
    /** Changes what the default account may do, for the running test only. */
    async restrict(...rules) {
      const setRules = (list) => redis.onEach((node) => node.acl('SETUSER', 'default', ...list));
      onTestFinished(() => setRules(['allkeys', '+@all']));
      await setRules([...rules, '+acl']);
    },
    async calls(command) {
      const count = new RegExp(`^cmdstat_${command}:calls=(\\d+)`, 'm');
      const infos = await redis.onEach((node) => node.info('commandstats'));
      return infos.map((info) => Number(count.exec(info)?.[1] ?? 0));
    },
  };
  beforeAll(async () => {
    server = await (redis.isCluster ? startRedisCluster(layout, build) : startSingle(build));
    redis.nodes = server.nodes;
    own = [redis.nodes, ...redis.nodes.map((node) => [node])].map((to) => clients.ioredis(to));
    [redis.raw, ...redis.direct] = own.map(({ client }) => client);
  });
  beforeEach(async () => {
    await redis.onEach((node) => node.flushall());
    await redis.onEach((node) => node.config('RESETSTAT'));
  });
  afterAll(async () => {
    for (const { close } of own) close();
    await server?.stop();
  });
  return redis;
}

/**
 * Defines a suite for each client, single and cluster. `define` gets the servers, `bindKeyspace` on
 * a new client, and the function that makes such a client.
 */
export function onEveryClient(define, { makers = clients, onServers = onEveryServer } = {}) {
  onServers((build) => {
    describe.each(['single', 'cluster'])('%s', (topology) => {
      const redis = useRedis(topology, build);
      describe.each(Object.keys(makers))('%s', (name) => {
        const bind = async (keys, options, clientOptions) =>
          bindKeyspace(await redis.connect(makers[name], clientOptions), keys, options);
        define(redis, bind, makers[name]);
      });
    });
  });
}

/** Puts `around(command, send)` around what is sent through this ioredis client for a key. */
export function intercept(client, around) {
  for (const name of ['get', 'set', 'eval', 'unlink']) {
    const send = client[`${name}Buffer`].bind(client);
    client[`${name}Buffer`] = (...words) => around([name, ...words], () => send(...words));
  }
  return client;
}
