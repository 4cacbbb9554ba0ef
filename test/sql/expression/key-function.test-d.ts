import { defineKey } from 'canonkey';
import { keyExpression, keyFunction } from 'canonkey/sql';
import { expectTypeOf, test } from 'vitest';

test('a column of pairs, with and without a schema', () => {
  expectTypeOf(keyFunction('postgres', { schema: 'app' })).toEqualTypeOf<string>();
  expectTypeOf(keyExpression('duckdb', 'uuid', 'labels')).toEqualTypeOf<string>();
  keyExpression('postgres', 'uuid', 'labels', { schema: 'app' });
  keyExpression('postgres', 'uuid', defineKey({ labels: 'object' }), { schema: undefined });
  // @ts-expect-error Only PostgreSQL has a function.
  keyFunction('duckdb');
  // @ts-expect-error The option is misspelt.
  keyExpression('postgres', 'uuid', 'labels', { shema: 'app' });
});

test('keyExpression can still be a callback', () => {
  const declarations = [{ id: 'int' }] as const;
  const toSql = keyExpression.bind(null, 'postgres', 'uuid');
  expectTypeOf(declarations.map(toSql)).toEqualTypeOf<string[]>();
});
