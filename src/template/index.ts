export type { Field } from './fields/field.js';
/**
 * The types that a placeholder can be given. A Standard Schema can stand in for any of them.
 *
 * @example
 * const visits = template('visits:%on%', { fields: { on: field.day() } });
 * visits({ on: '2026-03-20' }); // => 'visits:2026-03-20'
 */
export * as field from './fields/namespace.js';
export { joinKey, splitKey } from './join-key.js';
export { identify, type KeyInfo, listKeys } from './keyspace/inspect.js';
export { keyspace, scope } from './keyspace/keyspace.js';
export { type Template, template } from './keyspace/template.js';
export type { Keyspace, Scope } from './keyspace/types.js';
export { compareSortKeys } from './sort-key/byte-order.js';
export { sortKey } from './sort-key/sort-key.js';
export type { SortKey, SortKeyColumn } from './sort-key/types.js';
