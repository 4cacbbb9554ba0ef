// Makes all the clients look alike. Replies are read as bytes, because a key or the result of DUMP
// may not be text.
import { invalidArgument } from '../../errors.js';
import { type Reconnecting, rejectingForgotten } from './forgotten.js';
import { replyText, type Send, type Word } from './send.js';

/**
 * An ioredis, iovalkey or node-redis client, single or cluster.
 *
 * @example
 * const client: RedisClient = new Redis(process.env.REDIS_URL);
 */
export type RedisClient =
  | { readonly status: string; callBuffer(...args: never): unknown }
  | { sendCommand(...args: never): unknown; withTypeMapping(...args: never): unknown };

export interface ClusterNode {
  readonly send: Send;
  /** The node's `host:port`, as the client has it. */
  readonly address?: string;
}

/** What every client is made to look like. Its errors are still the client's own. */
export interface Adapter {
  /** The client's `keyPrefix`. It is added when a command is sent, and keys are kept without it. */
  readonly prefix: string;
  readonly send: Send;
  /** Whether commands run in the order in which they were sent. A pool or cluster may not do so. */
  readonly keepsOrder?: boolean | undefined;
  /** This is set only for a cluster client. */
  readonly cluster?:
    | {
        /** Lists the primaries that the client knows. */
        nodes(): ClusterNode[];
        /** Makes the client read the cluster's slots again. It does not reject if that fails. */
        refresh(): Promise<unknown>;
      }
    | undefined;
}

interface Ioredis extends Reconnecting {
  readonly [command: `${string}Buffer`]: (...words: Word[]) => Promise<unknown>;
  readonly isCluster?: boolean;
  readonly options: {
    readonly host?: string;
    readonly port?: number;
    readonly keyPrefix?: unknown;
    readonly enableAutoPipelining?: boolean;
    readonly autoResendUnfulfilledCommands?: boolean;
  };
  refreshSlotsCache(done: (error: unknown) => void): void;
  nodes(role: 'master'): Ioredis[];
  pipeline(): { evalBuffer(...words: Word[]): { exec(): Promise<[unknown, unknown][]> } };
}

interface NodeRedis {
  // This is the only property that holds the prefix on a client, a pool and a cluster alike.
  readonly _keyPrefix?: unknown;
  readonly masters?: readonly { readonly address: string }[];
  // node-redis has no public way to read the slots again, and its first versions hide this one.
  readonly _self?: { readonly _slots?: { rediscover?(askFirst: NodeRedis): Promise<unknown> } };
  nodeClient(node: unknown): Promise<NodeRedis>;
  sendCommand(...args: unknown[]): Promise<unknown>;
}

const BLOB_STRING = '$'.charCodeAt(0);

function readKeyPrefix(keyPrefix: unknown): string {
  const prefix = replyText(keyPrefix ?? '');
  if (prefix !== undefined) return prefix;
  throw invalidArgument("The client's keyPrefix", 'UTF-8 text', keyPrefix);
}

// With automatic pipelining, an iovalkey cluster routes EVAL as if the script were the key. An
// explicit pipeline is routed correctly.
async function evalAlone(cluster: Ioredis, words: Word[]): Promise<unknown> {
  const [[error, reply]] = await cluster
    .pipeline()
    .evalBuffer(...words)
    .exec();
  if (error) throw error;
  return reply;
}

// ioredis and iovalkey add the prefix to keys themselves.
function adaptIoredis(client: Ioredis): Adapter {
  const misroutesEval = client.isCluster && client.options.enableAutoPipelining;
  const to =
    (node: Ioredis): Send =>
    ([name, ...head], keys = [], tail = []) => {
      const words = [...head, ...keys, ...tail];
      if (name === 'eval' && misroutesEval) return evalAlone(node, words);
      return node[`${name}Buffer`](...words);
    };
  const prefix = readKeyPrefix(client.options.keyPrefix);
  const send = to(client);
  if (!client.isCluster) {
    const forgets = client.options.autoResendUnfulfilledCommands === false;
    return { prefix, send: forgets ? rejectingForgotten(client, send) : send, keepsOrder: true };
  }
  const nodes = (): ClusterNode[] =>
    client
      .nodes('master')
      .map((node) => ({ send: to(node), address: `${node.options.host}:${node.options.port}` }));
  const refresh = () => new Promise((done) => client.refreshSlotsCache(done));
  return { prefix, send, cluster: { nodes, refresh } };
}

function adaptNodeRedis(client: NodeRedis): Adapter {
  const prefix = readKeyPrefix(client._keyPrefix);
  const options = { typeMapping: { [BLOB_STRING]: globalThis.Buffer } };
  const by =
    (deliver: (words: Word[], firstKey?: string) => Promise<unknown>): Send =>
    (head, keys = [], tail = []) => {
      const stored = keys.map((key) => prefix + key);
      return deliver([...head, ...stored, ...tail], stored[0]);
    };
  if (!client.masters) {
    const send = by((words) => client.sendCommand(words, options));
    // Only a single connection has this property, and a pool does not.
    return { prefix, send, keepsOrder: 'isPubSubActive' in client };
  }
  const connectionTo = async (address?: string): Promise<NodeRedis> => {
    const node = client.masters?.find((each) => each.address === address);
    // For a node that it has dropped, the client would open a connection and never close it.
    if (!node) throw new Error(`${address} has stopped being a primary`);
    return client.nodeClient(node);
  };
  const nodes = (): ClusterNode[] =>
    (client.masters ?? []).map(({ address }) => ({
      send: by(async (words) => (await connectionTo(address)).sendCommand(words, options)),
      address,
    }));
  const refresh = () =>
    connectionTo(client.masters?.[0]?.address)
      .then((first) => client._self?._slots?.rediscover?.(first))
      .catch(() => {});
  return {
    prefix,
    send: by((words, firstKey) => client.sendCommand(firstKey, false, words, options)),
    cluster: { nodes, refresh },
  };
}

export function adaptClient(client: unknown): Adapter {
  const has = (name: string, type = 'function'): boolean =>
    typeof (client as Record<string, unknown> | undefined)?.[name] === type;
  if (has('callBuffer') && has('status', 'string')) return adaptIoredis(client as Ioredis);
  if (has('sendCommand') && has('withTypeMapping') && !has('getSentinelNode')) {
    return adaptNodeRedis(client as NodeRedis);
  }
  const wanted = 'a client or cluster of ioredis, iovalkey or node-redis 5 or later';
  throw invalidArgument('The client', wanted, client);
}
