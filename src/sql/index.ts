export { checkKeys } from './check/check-keys.js';
export { type Column, column } from './column.js';
export type { Dialect } from './dialects/index.js';
export type { ExpressionForm } from './expression/engine.js';
export type { ExpressionField } from './expression/fields.js';
export { type ExpressionDialect, keyExpression } from './expression/key-expression.js';
export { keyFunction } from './expression/key-function.js';
export type { ColumnOptions, Form } from './forms.js';
export { type KeyTable, type KeyTableOptions, keyTable } from './key-table/key-table.js';
