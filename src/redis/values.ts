// get, set and get-or-load, and their counts.

import { LONE_SURROGATE } from '../codec/utf8.js';
import { invalidArgument, KeyError } from '../errors.js';
import { checkFunction, checkOptions } from '../options.js';
import { type Entry, readSettings } from '../template/internal.js';
import type { Binding } from './binding.js';
import { replyText } from './client.js';
import { deleteOld } from './move.js';
import type { Reads, WriteOptions } from './types.js';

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

export class StoredValues {
  readonly #binding: Binding;
  readonly #reads: Record<string, Reads>;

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
    const { tree, connection, loads } = this.#binding;
    const entry = tree.entry(template);
    const [key, oldKey] = this.#keysOf(entry, parameters);
    const words = [checkStorable('The value', value), ...expiryOf(entry, options)];
    loads.delete(key);
    await connection.send(['set'], [key], words);
    // Left there, the old value would come back when this one expires.
    if (oldKey !== undefined) await deleteOld(this.#binding, [oldKey]);
  }

  async getOrLoad(template: unknown, parameters: unknown, load: unknown, options?: WriteOptions) {
    const { tree, loads } = this.#binding;
    const entry = tree.entry(template);
    const [key, oldKey] = this.#keysOf(entry, parameters);
    const expiry = expiryOf(entry, options);
    checkFunction('load', load);
    const found = await this.#find(entry, key, oldKey);
    return found ?? loads.get(key) ?? this.#load(key, load as () => unknown, expiry);
  }

  #keysOf(entry: Entry, parameters: unknown): [key: string, oldKey: string | undefined] {
    return [entry.build(parameters), this.#binding.versions?.oldKeyOf(entry, parameters)];
  }

  #load(key: string, load: () => unknown, expiry: string[]): Promise<string | undefined> {
    const { connection, loads } = this.#binding;
    const loading: Promise<string | undefined> = Promise.resolve()
      .then(() => load())
      .then(async (loaded) => {
        if (loaded === undefined) return undefined;
        const value = checkStorable('What load gives', loaded);
        // NX: a value that was written during the load is the newer one.
        const isWanted = loads.get(key) === loading;
        if (isWanted) await connection.send(['set'], [key], [value, 'nx', ...expiry]);
        return value;
      })
      .finally(() => {
        if (loads.get(key) === loading) loads.delete(key);
      });
    loads.set(key, loading);
    return loading;
  }

  async #find(entry: Entry, key: string, oldKey: string | undefined): Promise<string | undefined> {
    const reads = this.#reads[entry.name];
    let value = await this.#read(entry, key);
    if (value === undefined && oldKey !== undefined) {
      value = await this.#read(entry, oldKey);
      if (value !== undefined) reads.fallbacks++;
      // It may have been moved between the two reads.
      else value = await this.#read(entry, key);
    }
    reads[value === undefined ? 'misses' : 'hits']++;
    return value;
  }

  async #read(entry: Entry, key: string): Promise<string | undefined> {
    const reply = await this.#binding.connection.send(['get'], [key]);
    const value = replyText(reply);
    if (value !== undefined || reply === null) return value;
    const problem = `Wanted UTF-8 text in a key of ${entry.name}, got other bytes.`;
    throw new KeyError('INVALID_STORED_VALUE', `${problem} Read this key with the client itself.`);
  }
}
