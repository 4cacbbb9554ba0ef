// Sends commands through any client, with our errors and with the time limit of `timeoutMs`.
import type { KeyError } from '../../errors.js';
import type { Adapter } from './adapters.js';
import { commandFailed, commandTimedOut, isCrossSlot } from './failures.js';
import type { Send, Word } from './send.js';

export interface Connection extends Adapter {
  /** Like `send`, but it waits for as long as the client does. */
  readonly sendUntimed: Send;
  /** Starts a time limit of `times` × `timeoutMs`, and returns a function that stops it. */
  startTimer(command: string, onTimeout: (error: KeyError) => void, times?: number): () => void;
  /** Applies the time limit to a reply of `sendUntimed`. The command itself is not stopped. */
  inTime(command: string, reply: Promise<unknown>, onTimeout?: () => void): Promise<unknown>;
}

// The time limit is counted in ticks of an interval, and not by the clock. While the event loop is
// blocked, a client can neither send nor read, and however long that lasts it costs only one tick.
const TICKS = 10;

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
  const startTimer: Connection['startTimer'] = (command, onTimeout, times = 1) => {
    if (timeoutMs === undefined) return () => {};
    let ticks = 0;
    const tick = (): void => {
      if (++ticks < times * TICKS) return;
      clearInterval(timer);
      onTimeout(commandTimedOut(command, timeoutMs));
    };
    const timer = setInterval(tick, Math.ceil(timeoutMs / TICKS));
    return () => clearInterval(timer);
  };
  const inTime: Connection['inTime'] = (command, reply, onTimeout) => {
    if (timeoutMs === undefined) return reply;
    return new Promise((resolve, reject) => {
      const stopTimer = startTimer(command, (error) => {
        onTimeout?.();
        reject(error);
      });
      reply.then(resolve, reject).then(stopTimer);
    });
  };
  const timed = (raw: Send): Send => {
    const send = withKeyErrors(raw);
    return (head, keys, tail) => inTime(head[0], send(head, keys, tail));
  };
  const { send, cluster } = adapter;
  return {
    ...adapter,
    send: timed(send),
    sendUntimed: withKeyErrors(send),
    startTimer,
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
