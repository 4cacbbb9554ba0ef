import { freePort, HOST } from './ports.js';
import { inTemporaryFolder, run, startServer, waitUntil } from './process.js';
import { buildNamed, buildsOf } from './programs.js';

const SLOTS = 16_384;

/** The build for what does not depend on the server: the first that was found. */
export const ANY_REDIS = buildsOf('redis')[0] ?? buildNamed('redis');

/** Starts a throwaway Redis or Valkey that keeps nothing on disk. `settings` are directives by name. */
export async function startRedis(settings = {}, build = ANY_REDIS) {
  const binary = build.program();
  return inTemporaryFolder('redis', async (folder) => {
    const port = await freePort();
    const all = { bind: HOST, port, dir: folder, save: '', ...settings };
    const flags = Object.entries(all).flatMap(([name, value]) => [`--${name}`, String(value)]);
    const stop = await startServer(binary, flags, { folder, ready: /Ready to accept connections/ });
    return { url: `redis://${HOST}:${port}`, host: HOST, port, stop };
  });
}

async function startNode(build) {
  // The default is the client port plus 10,000, which may be taken or past the last port.
  const busPort = await freePort();
  const cluster = {
    'cluster-enabled': 'yes',
    'cluster-port': busPort,
    'cluster-announce-ip': HOST,
    // By default, a primary that gives away its last slot becomes a replica.
    'cluster-allow-replica-migration': 'no',
  };
  return { ...(await startRedis(cluster, build)), busPort };
}

async function joinNodes(nodes, primaries, build) {
  const cli = build.program(build.name === 'valkey' ? 'valkey-cli' : 'redis-cli');
  const tell = async (port, ...words) =>
    (await run(cli, ['-e', '-h', HOST, '-p', port, ...words].map(String))).stdout;
  const firstSlot = (index) => Math.floor((index * SLOTS) / primaries);
  for (const [index, { port }] of nodes.entries()) {
    await tell(port, 'CLUSTER', 'SET-CONFIG-EPOCH', index + 1);
    if (index >= primaries) continue;
    await tell(port, 'CLUSTER', 'ADDSLOTSRANGE', firstSlot(index), firstSlot(index + 1) - 1);
  }
  for (const [index, { port }] of nodes.entries()) {
    for (const other of nodes.slice(0, index)) {
      await tell(port, 'CLUSTER', 'MEET', HOST, other.port, other.busPort);
    }
  }
  for (const { port } of nodes) {
    await waitUntil('the cluster to form', async () => {
      const isOk = (await tell(port, 'CLUSTER', 'INFO')).includes('cluster_state:ok');
      const known = (await tell(port, 'CLUSTER', 'NODES')).match(/master/g);
      return isOk && known.length === nodes.length;
    });
  }
}

/**
 * Starts a throwaway Redis Cluster, which needs Redis 7. The slots are shared among `primaries`
 * nodes, and `empty` more nodes have none. Resolves to `{ nodes, stop }`, where each node is
 * `{ url, host, port }`.
 */
export async function startRedisCluster({ primaries = 3, empty = 0 } = {}, build = ANY_REDIS) {
  const started = [];
  const stop = async () => {
    await Promise.all(started.map((node) => node.stop()));
  };
  try {
    while (started.length < primaries + empty) started.push(await startNode(build));
    await joinNodes(started, primaries, build);
  } catch (error) {
    await stop();
    throw error;
  }
  return { nodes: started.map(({ url, host, port }) => ({ url, host, port })), stop };
}
