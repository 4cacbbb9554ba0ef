import { checkKeyText } from '../errors.js';
import { entriesOf } from './keyspace.js';
import { explain } from './selection.js';
import type { AnyKeys, Named } from './types.js';

/**
 * One entry of a keyspace, as {@link listKeys} gives it.
 *
 * @example
 * const [info]: KeyInfo[] = listKeys(keyspace({ user: 'user:%id%' }));
 * info.parameters; // => ['id']
 */
export interface KeyInfo {
  /** The path from the top of the keyspace, joined by dots. */
  name: string;
  source: string;
  /** The names of the parameters, in the order of the key. */
  parameters: string[];
  /** In seconds. */
  ttl: number | undefined;
}

type Identity<Found> = Found extends { name: infer Name; parameters: infer Output }
  ?
      | { name: Name; parameters: Output; shortened?: undefined }
      | { name: Name; parameters: Partial<Output>; shortened: true }
  : never;

/**
 * Lists every entry of a keyspace, or of one of its scopes.
 *
 * @example
 * listKeys(keyspace({ user: scope('user:%id%', { cart: 'cart' }) }, { ttl: 60 }));
 * // => [{ name: 'user.cart', source: 'user:%id%:cart', parameters: ['id'], ttl: 60 }]
 */
export function listKeys(keys: AnyKeys): KeyInfo[] {
  return entriesOf(keys).map(({ name, compiled, parameters, ttl }) => ({
    name,
    source: compiled.text,
    parameters: [...parameters],
    ttl,
  }));
}

/**
 * Tells which entry made a key, and from which parameters; `undefined` if none did. For a key that
 * `overflow` shortened, `shortened` is `true` and the parameters are those that it still shows.
 *
 * @example
 * const keys = keyspace({ user: scope('user:%id%', { cart: 'cart' }) });
 * identify(keys, 'user:7:cart'); // => { name: 'user.cart', parameters: { id: '7' } }
 */
export function identify<Keys extends AnyKeys>(
  keys: Keys,
  text: string,
): Identity<Named<Keys>> | undefined;
export function identify(keys: AnyKeys, text: string): unknown {
  const found = explain(keys, checkKeyText(text));
  if (!found?.entry) return undefined;
  const identity = { name: found.entry.name, parameters: found.parameters };
  return found.shortened ? { ...identity, shortened: true } : identity;
}
