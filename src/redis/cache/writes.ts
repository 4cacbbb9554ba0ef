// Sends SET so that a write that arrives late undoes neither an invalidation nor a later write.
//
// A write that has timed out is still in the client's queue or on the network. It can reach the
// server at any later time, and no client can recall it. So it is taken back, by a command that
// deletes the key if it holds the written value. Until that is over, new writes of the key wait.
import type { KeyError } from '../../errors.js';
import { type Connection, runScript } from '../client/connection.js';
import { isDenied } from '../client/failures.js';
import { replyText, type Send } from '../client/send.js';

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

async function takeBack(
  { sendUntimed, keepsOrder }: Connection,
  key: string,
  value: string,
  reply: Promise<unknown>,
): Promise<void> {
  // This mostly runs straight after the write, so that nobody reads the value.
  const isDeleted = await deleteIfEqual(sendUntimed, key, value).catch(() => false);
  if (isDeleted && keepsOrder) return;
  // It may have passed the write. A write that fails may have run before its connection was lost.
  if ((await reply.catch(() => {})) !== null) await deleteIfEqual(sendUntimed, key, value);
}

/** How many writes of one key are being taken back, and the writes that wait for that. */
interface LateWrites {
  count: number;
  readonly waiting: Set<() => void>;
}

export class Writes {
  readonly #connection: Connection;
  readonly #onError: ((error: KeyError) => void) | undefined;
  /** The key of each write that has neither been answered nor timed out. */
  readonly #pending = new Map<Promise<unknown>, string>();
  readonly #late = new Map<string, LateWrites>();

  constructor(connection: Connection, onError: ((error: KeyError) => void) | undefined) {
    this.#connection = connection;
    this.#onError = onError;
  }

  /** Resolves to whether the value was stored. With the flag NX, it may not be. */
  async set(key: string, value: string, flags: readonly string[]): Promise<boolean> {
    const write = this.#inTurn(key, () => this.#send(key, value, flags));
    this.#pending.set(write, key);
    try {
      return (await write) !== null;
    } finally {
      this.#pending.delete(write);
    }
  }

  /** Waits for the pending writes of these keys, which a pool or cluster could let UNLINK pass. */
  settled(isSelected: (key: string) => boolean): Promise<unknown> {
    const selected = [...this.#pending].filter(([, key]) => isSelected(key));
    return Promise.allSettled(selected.map(([write]) => write));
  }

  /** A write that times out while it waits here is never sent. */
  #inTurn(key: string, send: () => Promise<unknown>): Promise<unknown> {
    const waiting = this.#late.get(key)?.waiting;
    if (!waiting) return send();
    return new Promise((resolve, reject) => {
      const go = (): void => {
        stopTimer();
        resolve(send());
      };
      const stopTimer = this.#connection.startTimer('set', (error) => {
        waiting.delete(go);
        reject(error);
      });
      waiting.add(go);
    });
  }

  #send(key: string, value: string, flags: readonly string[]): Promise<unknown> {
    const { sendUntimed, inTime } = this.#connection;
    const reply = sendUntimed(['set'], [key], [value, ...flags]);
    return inTime('set', reply, async () => {
      const late = this.#late.get(key) ?? { count: 0, waiting: new Set() };
      this.#late.set(key, late);
      late.count++;
      await takeBack(this.#connection, key, value, reply).catch((error) => this.#onError?.(error));
      if (--late.count > 0) return;
      this.#late.delete(key);
      for (const go of late.waiting) go();
    });
  }
}
