// Programs that compiled with a release, and so must compile with every later one. `npm test`
// compiles this file. Add to it for each new export, and never change a line to make it pass.
import {
  CompositeKey,
  canonicalize,
  type DecodeOptions,
  decode,
  dedupe,
  defineKey,
  digest,
  digestInt64,
  encode,
  equals,
  groupBy,
  type KeyBuilder,
  type KeyDeclaration,
  type KeyDefinition,
  KeyError,
  type KeyErrorCode,
  KeyMap,
  KeySet,
  type Normalizer,
  type NormalizerOptions,
  normalizer,
  type ParseOptions,
  parse,
  ready,
  sha256,
  type Tagged,
  type TypedKeyDefinition,
  tagged,
  uuid,
} from 'canonkey';
import {
  type DotnetOptions,
  fromDotnet,
  type KeyDictionary,
  type KeyDictionaryOptions,
  keyDictionary,
  toDotnet,
} from 'canonkey/compat';
import {
  type Audit,
  type BoundKeyspace,
  bindKeyspace,
  type KeyspaceEvent,
  type RedisClient,
  type RekeyProgress,
} from 'canonkey/redis';
import {
  type Column,
  type ColumnOptions,
  checkKeys,
  column,
  type Dialect,
  type ExpressionDialect,
  type ExpressionField,
  type ExpressionForm,
  type Form,
  type KeyTable,
  type KeyTableOptions,
  keyExpression,
  keyFunction,
  keyTable,
} from 'canonkey/sql';
import {
  compareSortKeys,
  type Field,
  field,
  identify,
  joinKey,
  type KeyInfo,
  type Keyspace,
  keyspace,
  listKeys,
  type Scope,
  type SortKey,
  type SortKeyColumn,
  scope,
  sortKey,
  splitKey,
  type Template,
  template,
} from 'canonkey/template';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';

/** A program needs a value to have this type. */
declare function needs<Type>(value: Type): Type;

/** A wrapper such as a program puts around a function to log or time it. It sees the last overload. */
declare function wrapped<Args extends unknown[], Result>(
  run: (...args: Args) => Result,
): (...args: Args) => Result;

type Row = { id: number; day: string; note: string | null };
declare const rows: Row[];
declare const client: RedisClient;

// canonkey

for (const form of [canonicalize, encode, digest, sha256, uuid]) needs<string[]>(rows.map(form));
needs<bigint[]>(rows.map(digestInt64));
expectTypeOf<Parameters<typeof canonicalize>>().toEqualTypeOf<[unknown]>();
expectTypeOf<Parameters<typeof encode>>().toEqualTypeOf<[unknown]>();
expectTypeOf<Parameters<typeof digest>>().toEqualTypeOf<[unknown]>();
expectTypeOf<Parameters<typeof digestInt64>>().toEqualTypeOf<[unknown]>();
expectTypeOf<Parameters<typeof sha256>>().toEqualTypeOf<[unknown]>();
expectTypeOf<Parameters<typeof uuid>>().toEqualTypeOf<[unknown]>();
expectTypeOf<Parameters<typeof equals>>().toEqualTypeOf<[unknown, unknown]>();
expectTypeOf<Parameters<typeof ready>>().toEqualTypeOf<[]>();
needs<boolean>(wrapped(equals)(1, 2));
needs<Promise<void>>(wrapped(ready)());
decode(...needs<Parameters<typeof decode>>(['e30', needs<DecodeOptions>({ strict: true })]));
parse(...needs<Parameters<typeof parse>>(['{}', needs<ParseOptions>({ tags: false })]));
needs<Tagged>(tagged(...needs<Parameters<typeof tagged>>(['Id', 7])));
needs<Tagged<'Id', number>>(wrapped(tagged)('Id', 7));
needs<NormalizerOptions | undefined>(needs<Parameters<typeof normalizer>>([{ omit: [] }])[0]);
needs<Normalizer>(wrapped(normalizer)({ classes: [Date], convert: (value) => value }));

const key = CompositeKey.from({ id: 7 });
needs<number>(key.with({ day: 'a' }).without('day').get('id'));
needs<CompositeKey>(CompositeKey.from(...needs<Parameters<typeof CompositeKey.from>>([{}])));
needs<CompositeKey[]>(
  ['e30'].map((token) => CompositeKey.decode(token)).sort(CompositeKey.compare),
);
needs<CompositeKey[]>(rows.map(CompositeKey.from));
needs<KeyBuilder<{ id: number }>>(CompositeKey.builder().add('id', 7));

const error = new KeyError(...needs<ConstructorParameters<typeof KeyError>>(['TOO_DEEP', 'text']));
needs<KeyErrorCode>(error.code);
needs<Partial<Record<KeyErrorCode, number>>>({ INVALID_FIELD: 400, STORE_FAILED: 503 });

new KeyMap(...needs<ConstructorParameters<typeof KeyMap>>([[[1, 2]]]));
new KeySet(...needs<ConstructorParameters<typeof KeySet>>([[1]]));
needs<string | undefined>(new KeyMap([[{ id: 7 }, 'a']]).get({ id: 7 }));
needs<KeySet<number | string>>(new KeySet([1]).union(new Set(['a'])));
needs<boolean>(KeySet.by(['id'], rows).has({ id: 7, other: 1 }));
needs<KeyMap<Pick<Row, 'id'>, number>>(KeyMap.by(['id'], [[rows[0], 1]]));
class Counted<Key> extends KeyMap<Key, number> {
  override set(given: Key, value: number): this {
    return super.set(given, value + 1);
  }
}
class Named extends KeySet<string> {
  constructor(name: string) {
    super([name]);
  }
}
needs<KeyMap<string, number>>(new Counted<string>());
needs<KeySet<string>>(new Named('a'));

const ByNames = defineKey(['id', 'day']);
const BySchema = defineKey(z.object({ id: z.int() }));
const declaration = {
  id: { type: 'bigint', column: 'user_id' },
  day: 'day',
  note: { type: 'string', optional: true },
} as const satisfies KeyDeclaration;
const ByTypes = defineKey(declaration, { extra: 'ignore' });
needs<string>(ByNames.uuid({ id: 7, day: 'a' }));
needs<KeyDefinition<{ id: number }, { id: number }>>(BySchema);
needs<TypedKeyDefinition<typeof declaration, 'ignore'>>(ByTypes);
needs<{ id: bigint; day: string; note?: string }>(ByTypes.from(rows[0]).toObject());
needs<string[]>(rows.map(ByTypes.digest));
needs<string>(ByTypes.encode({ user_id: '7', day: new Date() }));
needs<string>(defineKey(needs<KeyDeclaration>(declaration)).uuid({ any: 1 }));
needs<string>(defineKey({ id: { type: 'int', optional: needs<boolean>(true) } }).uuid({}));
defineKey(...needs<Parameters<typeof defineKey>>([z.object({})]));
expectTypeOf<Parameters<typeof defineKey>['length']>().toEqualTypeOf<1>();
needs<string[]>([z.object({ id: z.int() })].map(defineKey).map((Key) => Key.uuid({ id: 1 })));
needs<string>(wrapped(defineKey)(z.object({ id: z.int() })).uuid({ id: 1 }));
export const definedBy = <const Fields extends KeyDeclaration>(fields: Fields) => defineKey(fields);

needs<Row[][]>([dedupe(rows), dedupe(rows, ['id']), dedupe(rows, ByTypes)]);
needs<Row[]>(wrapped(dedupe)(rows, (row) => row.id));
dedupe(...needs<Parameters<typeof dedupe<Row>>>([rows, ['id']]));
dedupe(...needs<Parameters<typeof dedupe>>([rows, () => 1]));
needs<KeyMap<number, Row[]>>(groupBy(rows, (row) => row.id));
needs<KeyMap<Pick<Row, 'id'>, Row[]>>(groupBy(rows, ['id']));
needs<Row[] | undefined>(groupBy(rows, ByTypes).get(rows[0]));
needs<number>(wrapped(groupBy)(rows, () => 1).size);
groupBy(...needs<Parameters<typeof groupBy>>([rows, () => 1]));
export const groupedBy = <Item extends object>(items: Item[], names: (keyof Item & string)[]) =>
  groupBy(items, names);

// canonkey/template

const post = template('post:%id%:%filter%', {
  fields: { id: field.int(), filter: field.optional(field.sha256<{ page: number }>()) },
});
needs<string>(post({ id: 7, filter: { page: 1 } }) + post({ id: 7, filter: 'ab' }));
needs<Template<['id'], { id: number }>>(template('a:%id%', { fields: { id: field.int() } }));
template(...needs<Parameters<typeof template>>(['a', { ttl: 5, extra: 'ignore' }]));
needs<string>(wrapped(template)('a:%id%')({ id: 7 }));

const user = scope('user:%id%', { name: 'name' });
const keys = keyspace({ user, post }, { prefix: 'v1' });
needs<Scope<readonly string[], unknown, unknown, unknown>>(user);
needs<Keyspace<{ readonly status: 'status' }>>(keyspace({ status: 'status' }));
scope(...needs<Parameters<typeof scope>>(['a', { b: 'b' }]));
keyspace(...needs<Parameters<typeof keyspace>>([{ b: 'b' }, { prefix: 'v1' }]));
identify(...needs<Parameters<typeof identify>>([keys, 'text']));
needs<'user.name' | 'post' | undefined>(wrapped(identify)(keys, 'text')?.name);
needs<KeyInfo[]>(listKeys(...needs<Parameters<typeof listKeys>>([keys])));
needs<string>(joinKey(...needs<Parameters<typeof joinKey>>(['a', 1])));
expectTypeOf<Parameters<typeof splitKey>>().toEqualTypeOf<[string]>();
expectTypeOf<Parameters<typeof compareSortKeys>>().toEqualTypeOf<[string, string]>();
needs<unknown[][]>(['b', 'a'].sort(compareSortKeys).map(splitKey));

const score = sortKey('%game%#%points%', { fields: { points: field.desc(field.int()) } });
needs<SortKey<['game', 'points'], { game: string; points: number }>>(score);
needs<SortKeyColumn<['game', 'points'], { game: string; points: number }>>(score.column('sqlite'));
needs<string>(sortKey`a#${'id'}`({ id: 'a' }));
sortKey(...needs<Parameters<typeof sortKey>>([needs<never>(0 as never), 'id']));

const plainFields = [field.int, field.number, field.bigint, field.boolean, field.day] as const;
const otherFields = [field.instant, field.uuid, field.raw, field.token] as const;
expectTypeOf<Parameters<(typeof plainFields)[number]>>().toEqualTypeOf<[]>();
expectTypeOf<Parameters<(typeof otherFields)[number]>>().toEqualTypeOf<[]>();
expectTypeOf<Parameters<typeof field.digest>>().toEqualTypeOf<[]>();
expectTypeOf<Parameters<typeof field.sha256>>().toEqualTypeOf<[]>();
needs<Field<object | string, string>[]>([...['a'].map(field.sha256), wrapped(field.digest)()]);
needs<ReturnType<typeof field.sha256>>(field.digest());
needs<Field<string>>(field.string(...needs<Parameters<typeof field.string>>([{ case: 'lower' }])));
needs<Field<number>>(field.padded(...needs<Parameters<typeof field.padded>>([4])));
needs<Field<string>>(field.oneOf(...needs<Parameters<typeof field.oneOf>>([['a']])));
field.optional(...needs<Parameters<typeof field.optional>>([field.int()]));
field.desc(...needs<Parameters<typeof field.desc>>([field.int()]));

// canonkey/sql

const dialect = needs<Dialect>('postgres');
needs<Column>(column('postgres', 'token', needs<ColumnOptions>({})));
needs<Column<bigint, string>>(column(dialect, 'digest', { bindAs: 'string' }));
column(...needs<Parameters<typeof column>>([dialect, needs<Form>('uuid')]));

const engines: ExpressionDialect[] = ['postgres', 'mysql', 'mariadb', 'sqlite', 'duckdb', 'spark'];
const forms: ExpressionForm[] = ['json', 'token', 'sha256', 'uuid', 'digest'];
const computed: ExpressionField = { type: 'string-or-null', sql: 'lower(email)' };
needs<string[]>(engines.map((engine) => keyExpression(engine, forms[0], { computed })));
needs<string>(keyExpression('postgres', 'uuid', 'labels', { schema: 'app' }));
needs<string>(keyExpression.bind(null, 'clickhouse', 'digest')(ByTypes));
keyExpression(...needs<Parameters<typeof keyExpression>>(['postgres', 'uuid', declaration]));
expectTypeOf<Parameters<typeof keyExpression>['length']>().toEqualTypeOf<3>();
needs<string>(keyFunction(...needs<Parameters<typeof keyFunction>>(['postgres', { schema: 'a' }])));

needs<number>(checkKeys(...needs<Parameters<typeof checkKeys>>([ByTypes, rows, 'k'])));
needs<number[]>([ByNames, BySchema, ByTypes].map((Key) => checkKeys(Key, rows, (row) => row.note)));

const tableOptions: KeyTableOptions = { dialect, name: 'keys', query: async () => [] };
const table: KeyTable = keyTable(...needs<Parameters<typeof keyTable>>([tableOptions]));
needs<Promise<bigint[]>>(table.ensure(rows));

// canonkey/redis

const store: BoundKeyspace<typeof keys> = wrapped(bindKeyspace)(client, keys, {
  onEvent: (event: KeyspaceEvent) => event.key,
});
bindKeyspace(...needs<Parameters<typeof bindKeyspace>>([client, keys, { timeoutMs: 5 }]));
needs<Promise<string>>(store.getOrLoad(keys.user.name, { id: 7 }, () => 'Ann'));
needs<[Promise<Audit>, Promise<RekeyProgress>]>([store.audit(), store.rekey()]);

// canonkey/compat

needs<string>(toDotnet({ id: '7' }, needs<DotnetOptions>({ bare: true })));
toDotnet(...needs<Parameters<typeof toDotnet>>([key]));
needs<CompositeKey<Record<string, string>>[]>(['token'].map(fromDotnet));
expectTypeOf<Parameters<typeof fromDotnet>>().toEqualTypeOf<[string]>();
needs<KeyDictionary>(keyDictionary(...needs<Parameters<typeof keyDictionary>>([{ a: ['id'] }])));
needs<string>(
  keyDictionary({ a: ['id'] }, needs<KeyDictionaryOptions>({})).generateKey('a', { id: '7' }),
);
