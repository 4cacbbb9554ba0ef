// Sends commands through any client, with our errors and with the time limit of `timeoutMs`.
import type { Adapter, Send, Word } from './adapters.js';
import { commandFailed, commandTimedOut, isCrossSlot } from './failures.js';

export interface Connection extends Adapter {
  /** Like `send`, but it waits for as long as the client does. */
  readonly sendUntimed: Send;
  /** Applies the time limit to a reply of `sendUntimed`. The command itself is not stopped. */
  inTime(command: string, reply: Promise<unknown>): Promise<unknown>;
}

function withKeyErrors(send: Send): Send {
  return async (head, keys, tail) => {
    try {
      return await send(head, keys, tail);
    } catch (cause) {
      throw commandFailed(head[0], cause);
    }
  };
}

export function connectionOver(adapter: Adapter, timeoutMs: number | undefined): Connection {
  const inTime: Connection['inTime'] = (command, reply) => {
    if (timeoutMs === undefined) return reply;
    return new Promise((resolve, reject) => {
      // After a busy event loop, timers run before sockets are read. The second timer lets a reply
      // that has already arrived be read first.
      let timer = setTimeout(() => {
        timer = setTimeout(() => reject(commandTimedOut(command, timeoutMs)));
      }, timeoutMs);
      reply.then(resolve, reject).then(() => clearTimeout(timer));
    });
  };
  const timed = (raw: Send): Send => {
    const send = withKeyErrors(raw);
    return (head, keys, tail) => inTime(head[0], send(head, keys, tail));
  };
  const { prefix, send, cluster } = adapter;
  return {
    prefix,
    send: timed(send),
    sendUntimed: withKeyErrors(send),
    inTime,
    cluster: cluster && {
      nodes: () => cluster.nodes().map((node) => ({ ...node, send: timed(node.send) })),
      refresh: () => inTime('cluster slots', cluster.refresh()),
    },
  };
}

export const runScript = (
  send: Send,
  script: string,
  keys: readonly string[],
  words?: readonly Word[],
): Promise<unknown> => send(['eval', script, `${keys.length}`], keys, words);

/** Deletes keys, and resolves to how many there were. */
export async function unlink(connection: Connection, keys: readonly string[]): Promise<number> {
  const { send, cluster } = connection;
  if (!cluster && keys.length > 1) {
    try {
      return Number(await send(['unlink'], keys));
    } catch (error) {
      // Some services have slots behind a single address.
      if (!isCrossSlot(error)) throw error;
    }
  }
  // One command may not name keys of several slots, and few keys of a batch share a slot.
  const counts = await Promise.all(keys.map((key) => send(['unlink'], [key])));
  return counts.reduce((sum: number, count) => sum + Number(count), 0);
}
