import type { KEY_BRAND } from '../canonical/classify.js';
import type { Decoded } from '../key/types.js';

/** A CompositeKey comes back as one. Any other key comes back as the format holds it. */
type Restored<Key> = Key extends { readonly [KEY_BRAND]: unknown } ? Key : Decoded<Key>;

/**
 * The type of the keys that a collection gives out: `Key` itself if that is true of a copy, and
 * otherwise the copy's type, such as `string` for a `URL`.
 *
 * It is a look-up and not a conditional type, so that in generic code, where TypeScript cannot
 * decide the condition, it is still a `Key`.
 */
export type KeyCopy<Key> = ({ changed: Restored<Key> } & { [unchanged: string]: Key })[[
  Restored<Key>,
] extends [Key]
  ? string
  : 'changed'];

/** What finds a key: the key, a copy of it, or a CompositeKey of its fields. */
export type SoughtKey<Key> = Key | KeyCopy<Key> | { readonly [KEY_BRAND]: Key | KeyCopy<Key> };
