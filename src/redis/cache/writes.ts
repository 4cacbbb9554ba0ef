// Sends SET so that a write that arrives late cannot undo an invalidation.
//
// A write that has timed out is still in the client's queue or on the network. It can reach the
// server at any later time, also after any process has invalidated the key. No client can recall
// it, so it is followed by a command that deletes the key if it holds the written value.
import type { KeyError } from '../../errors.js';
import { replyText, type Send } from '../client/adapters.js';
import { type Connection, runScript } from '../client/connection.js';
import { isDenied } from '../client/failures.js';

const DELETE_IF_EQUAL_SCRIPT = `
if redis.pcall('get', KEYS[1]) ~= ARGV[1] then return 0 end
return redis.call('unlink', KEYS[1])`;

async function deleteIfEqual(send: Send, key: string, value: string): Promise<boolean> {
  try {
    return Number(await runScript(send, DELETE_IF_EQUAL_SCRIPT, [key], [value])) === 1;
  } catch (error) {
    if (!isDenied(error)) throw error;
    // Without scripts it takes two steps. At worst a value written between them is deleted.
    if (replyText(await send(['get'], [key])) !== value) return false;
    return Number(await send(['unlink'], [key])) === 1;
  }
}

async function takeBack(send: Send, key: string, value: string, reply: Promise<unknown>) {
  let isStored = false;
  const answered = reply.then(
    (answer) => {
      isStored = answer !== null;
    },
    () => {},
  );
  // On a single connection this runs straight after the write, and that is enough.
  const isDeleted = await deleteIfEqual(send, key, value).catch(() => false);
  if (isDeleted && isStored) return;
  // A pool, or a cluster client that retries, may have run the two in the other order.
  await answered;
  if (isStored) await deleteIfEqual(send, key, value);
}

export class Writes {
  readonly #connection: Connection;
  readonly #onError: ((error: KeyError) => void) | undefined;
  /** The key of each write that has neither been answered nor timed out. */
  readonly #pending = new Map<Promise<unknown>, string>();

  constructor(connection: Connection, onError: ((error: KeyError) => void) | undefined) {
    this.#connection = connection;
    this.#onError = onError;
  }

  /** Resolves to whether the value was stored. With the flag NX, it may not be. */
  async set(key: string, value: string, flags: readonly string[]): Promise<boolean> {
    const { sendUntimed, inTime } = this.#connection;
    const reply = sendUntimed(['set'], [key], [value, ...flags]);
    const timed = inTime('set', reply);
    this.#pending.set(timed, key);
    try {
      return (await timed) !== null;
    } catch (error) {
      // Only our own timeout has no cause.
      if ((error as KeyError).cause === undefined) {
        takeBack(sendUntimed, key, value, reply).catch((failure) => this.#onError?.(failure));
      }
      throw error;
    } finally {
      this.#pending.delete(timed);
    }
  }

  /** Waits for the pending writes of these keys, which a pool or cluster could let UNLINK pass. */
  settled(isSelected: (key: string) => boolean): Promise<unknown> {
    const selected = [...this.#pending].filter(([, key]) => isSelected(key));
    return Promise.allSettled(selected.map(([timed]) => timed));
  }
}
