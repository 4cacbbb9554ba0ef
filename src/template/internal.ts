// All that `redis/` may import from the templates. None of it is public.
export { type Entry, readSettings } from './entry.js';
export { toGlob } from './glob.js';
export { entriesOf } from './keyspace.js';
export type { AnyEntry, AnyKeys, Named, ParametersOf, SomeParametersOf } from './keyspace-types.js';
export { readTexts, type Values } from './layout.js';
export type { Rule } from './rules.js';
export { explain, type Selection, select } from './selection.js';
export { findHashTag } from './shorten.js';
export { entryOf } from './template.js';
export type { Exact, NoMembers } from './types.js';
export { writeSome } from './write.js';
