// A library built on canonkey. Each export's type is inferred, so it must be one that a
// declaration file can name.
import {
  CompositeKey,
  defineKey,
  digestInt64,
  groupBy,
  type KeyErrorCode,
  KeyMap,
  KeySet,
  normalizer,
} from 'canonkey';
import { fromDotnet, keyDictionary } from 'canonkey/compat';
import * as mini from 'canonkey/mini';
import { bindKeyspace, type RedisClient } from 'canonkey/redis';
import { column, keyExpression, keyTable } from 'canonkey/sql';
import { field, keyspace, scope, sortKey, template } from 'canonkey/template';

declare const client: RedisClient;

export const key = CompositeKey.from({ id: 7, name: 'a' });
export const wider = key.with({ more: true }).without('name');
export const fields = wider.toObject();
export const builder = CompositeKey.builder().add('id', 7);
export const Match = defineKey(['seasonId', 'matchId']);
export const counts = new KeyMap([[key, 1]]);
export const seen = new KeySet([{ id: 7 }]);
export const groups = groupBy([{ id: 7 }], (row) => row);
export const post = template('post:%id%', { fields: { id: field.int() } });
export const keys = keyspace({ user: scope('user:%id%', { cart: 'cart' }) });
export const byTime = sortKey('%org%#%at%', { fields: { at: field.desc(field.instant()) } });
export const store = bindKeyspace(client, keys);
export const token = column('postgres', 'token');
export const table = keyTable({ dialect: 'sqlite', name: 'keys', query: async () => [] });
export const dictionary = keyDictionary({ user: ['id'] });
export const foreign = fromDotnet('e30=');
export const withNulls = fromDotnet('e30=', { nulls: true });
export const byId = groupBy([{ id: 7, name: 'a' }], ['id']);
export const tag = field.optional(field.string());
export const list = template('list:%tag%', { fields: { tag } });
export const byRank = sortKey('%rank%', {
  fields: { rank: field.desc(field.optional(field.int())) },
});
export const onMariadb = column('mariadb', 'digest');
export const expression = keyExpression('postgres', 'uuid', { id: { column: 'n', type: 'int' } });
export const fieldTypes = field;
export const { int } = field;

Match.uuid({ seasonId: '1', matchId: '2' }) satisfies string;
Match.digestInt64({ seasonId: '1', matchId: '2' }) satisfies bigint;
byId.get({ id: 7 })?.[0]?.name satisfies string | undefined;
list({}) satisfies string;
list.parse('list:a')?.tag satisfies string | null | undefined;
// @ts-expect-error: the tag is a string.
list({ tag: 7 });
// @ts-expect-error: there is no such type.
keyExpression('postgres', 'uuid', { id: 'integer' });
key.get('id') satisfies number;
digestInt64(key) satisfies bigint;
keys.user.cart({ id: 7 }) satisfies string;
// @ts-expect-error: the key has no such field.
key.get('missing');
// @ts-expect-error: a field is missing.
Match.from({ seasonId: '1' });
// @ts-expect-error: the id is an integer.
post({ id: 'seven' });
// @ts-expect-error: there is no such dialect.
column('oracle', 'token');

const tidy = normalizer();
export const parsed = CompositeKey.from(tidy(JSON.parse('{}')));
export const keyOfObject = <T extends object>(value: T) => CompositeKey.from(tidy(value));
export const keyOfAnything = <T,>(value: T) => CompositeKey.from(tidy(value));
export const tidied = <T,>(value: T) => tidy(value);
[{ id: 7 }].map(tidy) satisfies object[];
// @ts-expect-error: a number is no object of fields.
CompositeKey.from(tidy(7));

declare const cells: Record<string, string>;
Match.digest(cells) satisfies string;
[cells].map(Match.uuid) satisfies string[];
export const fromCells = Match.from(cells);
export const digestOf = Match.digest;
// @ts-expect-error: a field is not declared.
Match.digest({ seasonId: '1', matchId: '2', goals: 3 });
// @ts-expect-error: a field is missing.
Match.digest({ seasonId: '1' });
// @ts-expect-error: both are missing.
Match.digest({});

export const queries = { queryKeyHashFn: mini.queryKeyHash };
export const codeOf = (error: unknown) => (error instanceof mini.KeyError ? error.code : undefined);
codeOf(null) satisfies KeyErrorCode | undefined;
[{ id: 7 }].map(mini.encode).map(mini.decode) satisfies unknown[];
// @ts-expect-error: this `decode` has no options.
mini.decode('e30', { strict: false });
