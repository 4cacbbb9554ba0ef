export { digest } from './digest.js';
export { KeyError } from './errors.js';
export { queryKeyHash } from './query-key.js';
export { decode, encode } from './token.js';
export { canonicalize } from './write.js';
