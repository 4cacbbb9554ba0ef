// Reads, writes and loads single values, and counts the reads.

import { LONE_SURROGATE } from '../../codec/utf8.js';
import { invalidArgument, KeyError } from '../../errors.js';
import { checkFunction, checkOptions } from '../../options.js';
import { type Entry, readSettings } from '../../template/internal.js';
import type { Binding } from '../binding.js';
import { replyText } from '../client/send.js';
import { deleteOld } from '../migrate/move.js';
import type { Reads, WriteOptions } from '../types.js';

function expiryOf(entry: Entry, options: WriteOptions | undefined): string[] {
  checkOptions(options, ['ttl']);
  const ttl = readSettings(options).ttl ?? entry.ttl;
  return ttl === undefined ? [] : ['ex', `${ttl}`];
}

// A client would store an object as "[object Object]", and a lone surrogate as U+FFFD.
function checkStorable(name: string, value: unknown): string {
  if (typeof value === 'string' && !LONE_SURROGATE.test(value)) return value;
  throw invalidArgument(name, 'a well-formed string, such as JSON.stringify gives', value);
}

const checkLoaded = (loaded: unknown): string | undefined =>
  loaded === undefined ? undefined : checkStorable('What load gives', loaded);

export class StoredValues {
  readonly #binding: Binding;
  readonly #reads: Record<string, Reads>;
  /** The key whose load function is on the call stack. */
  #keyBeingLoaded: string | undefined;

  constructor(binding: Binding) {
    this.#binding = binding;
    this.#reads = binding.tree.byName(() => ({ hits: 0, misses: 0, fallbacks: 0 }));
  }

  stats(): Record<string, Reads> {
    return this.#binding.tree.byName(({ name }) => ({ ...this.#reads[name] }));
  }

  async get(template: unknown, parameters: unknown): Promise<string | undefined> {
    const entry = this.#binding.tree.entry(template);
    return this.#find(entry, ...this.#keysOf(entry, parameters));
  }

  async set(template: unknown, parameters: unknown, value: unknown, options?: WriteOptions) {
    const { tree, loads } = this.#binding;
    const entry = tree.entry(template);
    const [key, oldKey] = this.#keysOf(entry, parameters);
    const text = checkStorable('The value', value);
    const expiry = expiryOf(entry, options);
    loads.forget(key);
    await this.#write(entry, key, text, expiry);
    // If the old key stayed, its value would come back when the new one expires.
    if (oldKey !== undefined) await deleteOld(this.#binding, [oldKey]);
  }

  async getOrLoad(template: unknown, parameters: unknown, load: unknown, options?: WriteOptions) {
    const { tree, loads, onError } = this.#binding;
    const entry = tree.entry(template);
    const [key, oldKey] = this.#keysOf(entry, parameters);
    // With NX, a value that was written during the load is kept. It is the newer one.
    const flags = ['nx', ...expiryOf(entry, options)];
    checkFunction('load', load);
    const isNested = key === this.#keyBeingLoaded;
    let hasFailed = false;
    const tolerate = (error: KeyError): undefined => {
      if (!onError) throw error;
      hasFailed = true;
      onError(error);
    };

    const found = await this.#find(entry, key, oldKey).catch(tolerate);
    if (found !== undefined) return found;
    // This call comes from inside the load of the same key. Waiting for that load would be a
    // deadlock, so this call loads by itself and leaves the storing to the outer load.
    if (isNested) return checkLoaded(await (load as () => unknown)());
    return loads.share(key, async (mayStore) => {
      const value = checkLoaded(await this.#callLoad(key, load as () => unknown));
      // After a failed read, a write would most likely make the caller wait a second time.
      if (value !== undefined && !hasFailed && mayStore()) {
        await this.#write(entry, key, value, flags).catch(tolerate);
      }
      return value;
    });
  }

  #keysOf(entry: Entry, parameters: unknown): [key: string, oldKey: string | undefined] {
    // The old key is built strictly, so the members that `extra: 'ignore'` allows must go first.
    const own = entry.pick(parameters);
    return [entry.build(own), this.#binding.versions?.oldKeyOf(entry, own)];
  }

  #callLoad(key: string, load: () => unknown): unknown {
    this.#keyBeingLoaded = key;
    try {
      return load();
    } finally {
      this.#keyBeingLoaded = undefined;
    }
  }

  async #write(entry: Entry, key: string, value: string, flags: readonly string[]): Promise<void> {
    const { writes, onEvent } = this.#binding;
    if (await writes.set(key, value, flags)) onEvent?.({ type: 'write', entry: entry.name, key });
  }

  async #find(entry: Entry, key: string, oldKey: string | undefined): Promise<string | undefined> {
    const reads = this.#reads[entry.name];
    let value = await this.#read(entry, key);
    if (value === undefined && oldKey !== undefined) {
      value = await this.#read(entry, oldKey);
      if (value !== undefined) reads.fallbacks++;
      // The value may have moved to the new key between the two reads.
      else value = await this.#read(entry, key);
    }
    reads[value === undefined ? 'misses' : 'hits']++;
    this.#binding.onEvent?.({ type: value === undefined ? 'miss' : 'hit', entry: entry.name, key });
    return value;
  }

  async #read(entry: Entry, key: string): Promise<string | undefined> {
    const reply = await this.#binding.connection.send(['get'], [key]);
    const value = replyText(reply);
    if (value !== undefined || reply === null) return value;
    const problem = `Expected UTF-8 text in a key of ${entry.name}, got other bytes.`;
    throw new KeyError('INVALID_STORED_VALUE', `${problem} Read this key with the client itself.`);
  }
}
