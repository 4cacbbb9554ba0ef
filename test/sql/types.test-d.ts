import type { CompositeKey } from 'canonkey';
import { column, keyTable } from 'canonkey/sql';
import { expectTypeOf } from 'vitest';

interface Match {
  id: string;
}
declare const match: Match;
declare const stored: unknown;

expectTypeOf(column('mysql', 'token').toDriver(match)).toEqualTypeOf<string>();
expectTypeOf(column('mysql', 'json').toDriver(match)).toEqualTypeOf<Uint8Array>();
expectTypeOf(column('postgres', 'json').toDriver(null)).toEqualTypeOf<string | null>();
expectTypeOf(column('sqlite', 'digest').toDriver(1n)).toEqualTypeOf<bigint>();
expectTypeOf(column('sqlite', 'token').fromDriver('e30')).toEqualTypeOf<CompositeKey>();
expectTypeOf(column('sqlite', 'digest').fromDriver(stored)).toEqualTypeOf<bigint | null>();
expectTypeOf(column('sqlite', 'uuid').fromDriver(JSON.parse('""'))).toEqualTypeOf<string>();
expectTypeOf(column('sqlite', 'digest', { bindAs: 'string' }).toDriver(1n)).toEqualTypeOf<string>();
// @ts-expect-error Only a digest has this option.
column('sqlite', 'token', { bindAs: 'string' });
// @ts-expect-error A token is not a key.
column('sqlite', 'token').toDriver('e30');
// @ts-expect-error A uuid has one size.
column('sqlite', 'uuid', { maxBytes: 36 });
expectTypeOf(column('mariadb', 'json').toDriver(match)).toEqualTypeOf<Uint8Array>();
// @ts-expect-error Only keyExpression knows this engine.
column('duckdb', 'token');
// @ts-expect-error The same.
keyTable({ dialect: 'clickhouse', name: 'keys', query: () => [] });

const tokens = column('postgres', 'token');
expectTypeOf(tokens.fromDriver<Match>('e30')).toEqualTypeOf<CompositeKey<Match>>();

const table = keyTable({ dialect: 'sqlite', name: 'keys', query: () => [] });
expectTypeOf(table.ensure([match])).resolves.toEqualTypeOf<bigint[]>();
expectTypeOf(table.idsOf([match])).resolves.toEqualTypeOf<(bigint | undefined)[]>();
expectTypeOf(table.keysOf([1n])).resolves.toEqualTypeOf<(CompositeKey | undefined)[]>();
// @ts-expect-error One key is not a list.
table.ensure(match);
