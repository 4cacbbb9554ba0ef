import { column, type ExpressionField, keyExpression } from 'canonkey/sql';

const fields: Record<string, ExpressionField> = {
  a: 'string',
  b: { type: 'int', column: 'b_id', table: 't' },
  c: { type: 'bigint', sql: 'c * 100' },
};
keyExpression('spark', 'sha256', fields) satisfies string;

// @ts-expect-error There is no such type.
keyExpression('postgres', 'uuid', { a: 'text' });
// @ts-expect-error A value comes from a column or from SQL.
keyExpression('postgres', 'uuid', { a: { type: 'int', column: 'a', sql: 'a' } });
// @ts-expect-error `column` has no such dialect.
column('duckdb', 'uuid');
// @ts-expect-error `column` has no such form.
column('postgres', 'sha256');
