// All that `redis/` may import from the templates. None of it is public.

export { convertParameters, withOwnHashes } from './keyspace/convert.js';
export type { Entry } from './keyspace/entry.js';
export { toGlob } from './keyspace/glob.js';
export { entriesOf } from './keyspace/keyspace.js';
export { explain, type Selection, select } from './keyspace/selection.js';
export { readSettings } from './keyspace/settings.js';
export { entryOf } from './keyspace/template.js';
export type {
  AnyEntry,
  AnyKeys,
  Named,
  OptionalNamesOf,
  ParametersOf,
  SomeParametersOf,
  WholeParametersOf,
} from './keyspace/types.js';
export type { Exact, NoMembers } from './pattern/types.js';
export { findHashTag } from './spelling/shortened.js';
