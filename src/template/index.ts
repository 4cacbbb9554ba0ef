export { type Field, field } from './fields/field.js';
export { joinKey, splitKey } from './join-key.js';
export { identify, type KeyInfo, listKeys } from './keyspace/inspect.js';
export { keyspace, scope } from './keyspace/keyspace.js';
export { type Template, template } from './keyspace/template.js';
export type { Keyspace, Scope } from './keyspace/types.js';
export { compareSortKeys } from './sort-key/byte-order.js';
export { sortKey } from './sort-key/sort-key.js';
export type { SortKey, SortKeyColumn } from './sort-key/types.js';
