// The only file that knows how the clients differ. Replies are read as bytes, because a key or the
// result of DUMP may not be text.
import { utf8Decode } from '../codec/utf8.js';
import { describe, invalidArgument, KeyError } from '../errors.js';

/**
 * An ioredis, iovalkey or node-redis client, single or cluster.
 *
 * @example
 * const client: RedisClient = new Redis(process.env.REDIS_URL);
 */
export type RedisClient =
  | { readonly status: string; callBuffer(...args: never): unknown }
  | { sendCommand(...args: never): unknown; withTypeMapping(...args: never): unknown };

type Word = string | Uint8Array;

/** Sends the words of `head`, then `keys` under the client's prefix, then the words of `tail`. */
export type Send = (
  head: readonly [name: string, ...words: string[]],
  keys?: readonly string[],
  tail?: readonly Word[],
) => Promise<unknown>;

export interface Connection {
  /** The client's `keyPrefix`. It is added when a command is sent; keys are passed around without it. */
  readonly prefix: string;
  readonly send: Send;
  /** For a cluster client, lists a way to send to each primary that the client knows. */
  readonly nodes: (() => Send[]) | undefined;
}

interface Ioredis {
  readonly [command: `${string}Buffer`]: (...words: Word[]) => Promise<unknown>;
  readonly isCluster?: boolean;
  readonly options: { readonly keyPrefix?: unknown; readonly enableAutoPipelining?: boolean };
  nodes(role: 'master'): Ioredis[];
  pipeline(): { evalBuffer(...words: Word[]): { exec(): Promise<[unknown, unknown][]> } };
}

interface NodeRedis {
  // This is the only property that holds the prefix on a client, a pool and a cluster alike.
  readonly _keyPrefix?: unknown;
  readonly masters?: readonly unknown[];
  nodeClient(node: unknown): Promise<NodeRedis>;
  sendCommand(...args: unknown[]): Promise<unknown>;
}

const BLOB_STRING = '$'.charCodeAt(0);
const MAX_SHOWN_CHARS = 120;

/** The text of a string reply. Other replies, and bytes that are not UTF-8, give `undefined`. */
export function replyText(reply: unknown): string | undefined {
  if (typeof reply === 'string') return reply;
  return ArrayBuffer.isView(reply) ? utf8Decode(reply as Uint8Array) : undefined;
}

function readKeyPrefix(keyPrefix: unknown): string {
  const prefix = replyText(keyPrefix ?? '');
  if (prefix !== undefined) return prefix;
  throw invalidArgument("The client's keyPrefix", 'UTF-8 text', keyPrefix);
}

function reporting(send: Send): Send {
  return async (head, keys, tail) => {
    try {
      return await send(head, keys, tail);
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message || cause.name : describe(cause);
      const problem = `${head[0].toUpperCase()} failed (${reason.slice(0, MAX_SHOWN_CHARS)}).`;
      throw new KeyError('STORE_FAILED', `${problem} It is safe to repeat the call.`, { cause });
    }
  };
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
function throughIoredis(client: Ioredis): Connection {
  const misroutesEval = client.isCluster && client.options.enableAutoPipelining;
  const to = (node: Ioredis): Send =>
    reporting(([name, ...head], keys = [], tail = []) => {
      const words = [...head, ...keys, ...tail];
      if (name === 'eval' && misroutesEval) return evalAlone(node, words);
      return node[`${name}Buffer`](...words);
    });
  return {
    prefix: readKeyPrefix(client.options.keyPrefix),
    send: to(client),
    nodes: client.isCluster ? () => client.nodes('master').map(to) : undefined,
  };
}

function throughNodeRedis(client: NodeRedis): Connection {
  const prefix = readKeyPrefix(client._keyPrefix);
  const options = { typeMapping: { [BLOB_STRING]: globalThis.Buffer } };
  const by = (deliver: (words: Word[], firstKey?: string) => Promise<unknown>): Send =>
    reporting((head, keys = [], tail = []) => {
      const stored = keys.map((key) => prefix + key);
      return deliver([...head, ...stored, ...tail], stored[0]);
    });
  if (!client.masters) {
    return { prefix, send: by((words) => client.sendCommand(words, options)), nodes: undefined };
  }
  const to = (node: unknown): Send =>
    by(async (words) => (await client.nodeClient(node)).sendCommand(words, options));
  return {
    prefix,
    send: by((words, firstKey) => client.sendCommand(firstKey, false, words, options)),
    nodes: () => (client.masters ?? []).map(to),
  };
}

export function connectionOf(client: unknown): Connection {
  const has = (name: string, type = 'function'): boolean =>
    typeof (client as Record<string, unknown> | undefined)?.[name] === type;
  if (has('callBuffer') && has('status', 'string')) return throughIoredis(client as Ioredis);
  if (has('sendCommand') && has('withTypeMapping') && !has('getSentinelNode')) {
    return throughNodeRedis(client as NodeRedis);
  }
  const wanted = 'a client or cluster of ioredis, iovalkey or node-redis 5 or later';
  throw invalidArgument('The client', wanted, client);
}

/** Deletes keys, and resolves to how many there were. */
export async function unlink(connection: Connection, keys: readonly string[]): Promise<number> {
  if (keys.length === 0) return 0;
  // A cluster rejects a command whose keys are in several slots, and few keys of a batch share one.
  const groups = connection.nodes ? keys.map((key) => [key]) : [keys];
  const counts = await Promise.all(groups.map((group) => connection.send(['unlink'], group)));
  return counts.reduce((sum: number, count) => sum + Number(count), 0);
}
