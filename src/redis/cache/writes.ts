// Sends SET so that a write that arrives late undoes neither an invalidation nor a later write.
//
// A write that has timed out is still in the client's queue or on the network. It can reach the
// server at any later time, and no client can recall it. So it is taken back, by a command that
// deletes the key if it holds the written value. New writes of the key wait for that deletion. In a
// pool or cluster they wait only for a while, because one silent connection must not block the key.
import type { KeyError } from '../../errors.js';
import { type Connection, runScript } from '../client/connection.js';
import { isDenied } from '../client/failures.js';
import { replyText, type Send } from '../client/send.js';

/** How long a write that timed out can hold up new writes of its key, as a number of timeouts. */
const MAX_BLOCKED_TIMEOUTS = 3;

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
  // On a single connection, the server runs this right after the write, before any read of ours.
  const isDeleted = await deleteIfEqual(sendUntimed, key, value).catch(() => false);
  if (isDeleted && keepsOrder) return;
  // The deletion may have reached the server before the write, so delete again when the write has
  // ended. Only the reply null shows that nothing was stored: a write that failed may still have run.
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
  /** For each key that is being written: resolves when its writes so far have ended or timed out. */
  readonly #pending = new Map<string, Promise<void>>();
  readonly #late = new Map<string, LateWrites>();

  constructor(connection: Connection, onError: ((error: KeyError) => void) | undefined) {
    this.#connection = connection;
    this.#onError = onError;
  }

  /** Resolves to whether the value was stored. With the flag NX, it may not be. */
  async set(key: string, value: string, flags: readonly string[]): Promise<boolean> {
    const write = this.#inTurn(key, () => this.#send(key, value, flags));
    const ended: Promise<void> = Promise.allSettled([this.#pending.get(key), write]).then(() => {
      if (this.#pending.get(key) === ended) this.#pending.delete(key);
    });
    this.#pending.set(key, ended);
    return (await write) !== null;
  }

  /** The keys that are being written. */
  keys(): Iterable<string> {
    return this.#pending.keys();
  }

  /** Waits for the writes of these keys. In a pool or cluster, an UNLINK could overtake them. */
  settled(keys: readonly string[]): Promise<unknown> {
    return Promise.all(keys.map((key) => this.#pending.get(key)));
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
    return inTime('set', reply, () => {
      const onError = (error: KeyError) => this.#onError?.(error);
      this.#blockUntil(key, takeBack(this.#connection, key, value, reply).catch(onError));
    });
  }

  async #blockUntil(key: string, takenBack: Promise<void>): Promise<void> {
    const { keepsOrder, startTimer } = this.#connection;
    const late = this.#late.get(key) ?? { count: 0, waiting: new Set() };
    this.#late.set(key, late);
    late.count++;
    // A single connection needs no limit: until it answers, a new write could not succeed either.
    await (keepsOrder
      ? takenBack
      : new Promise((resolve) => {
          const stopTimer = startTimer('set', resolve, MAX_BLOCKED_TIMEOUTS);
          takenBack.then(stopTimer).then(resolve);
        }));
    if (--late.count > 0) return;
    this.#late.delete(key);
    for (const go of late.waiting) go();
  }
}
