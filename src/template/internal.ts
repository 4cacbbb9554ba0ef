// All that `redis/` may import from the templates. None of it is public.
export { type Entry, readSettings } from './keyspace/entry.js';
export { toGlob } from './keyspace/glob.js';
export { entriesOf } from './keyspace/keyspace.js';
export type { AnyEntry, AnyKeys, Named, ParametersOf, SomeParametersOf } from './keyspace/types.js';
export { readTexts, type Values } from './pattern/layout.js';
export type { Rule } from './fields/field-type.js';
export { explain, type Selection, select } from './keyspace/selection.js';
export { findHashTag } from './keyspace/shorten.js';
export { entryOf } from './keyspace/template.js';
export type { Exact, NoMembers } from './pattern/types.js';
export { writeSome } from './pattern/build.js';
