export { equals } from './canonical/equal.js';
export type { DecodeOptions } from './canonical/read/token.js';
export { type Tagged, tagged } from './canonical/tags/tagged.js';
export { ready } from './codec/xxh64.js';
export { dedupe, groupBy } from './collections/group.js';
export { KeyMap } from './collections/key-map.js';
export { KeySet } from './collections/key-set.js';
export type { KeyDeclaration } from './declaration/declaration.js';
export { KeyError, type KeyErrorCode } from './errors.js';
export { CompositeKey, type KeyBuilder } from './key/composite-key.js';
export {
  defineKey,
  type KeyDefinition,
  type TypedKeyDefinition,
} from './key/definition/define-key.js';
export {
  canonicalize,
  decode,
  digest,
  digestInt64,
  encode,
  type ParseOptions,
  parse,
  sha256,
  uuid,
} from './key/functions.js';
export { type Normalizer, type NormalizerOptions, normalizer } from './normalizer/normalizer.js';
