export { type Column, column } from './column.js';
export type { Dialect } from './dialects/index.js';
export type { ColumnOptions, Form } from './forms.js';
export { type KeyTable, type KeyTableOptions, keyTable } from './key-table/key-table.js';
