import {
  CompositeKey,
  dedupe,
  defineKey,
  groupBy,
  KeyMap,
  KeySet,
  type Tagged,
  tagged,
} from 'canonkey';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';

interface Match {
  seasonId: string;
  round: number;
}
declare const match: Match;

const literal = CompositeKey.from({ seasonId: 'a' });
expectTypeOf(literal).toEqualTypeOf<CompositeKey<{ seasonId: string }>>();

const key = CompositeKey.from(match);
expectTypeOf(key).toEqualTypeOf<CompositeKey<Match>>();
expectTypeOf(CompositeKey.from(key)).toEqualTypeOf<CompositeKey<Match>>();
expectTypeOf(CompositeKey.intern(match)).toEqualTypeOf<CompositeKey<Match>>();
expectTypeOf(key.get('round')).toEqualTypeOf<number>();
expectTypeOf(key.toObject()).toEqualTypeOf<Match>();
expectTypeOf(key.pick('round').toObject()).toEqualTypeOf<{ round: number }>();
expectTypeOf(key.without('round').toObject()).toEqualTypeOf<{ seasonId: string }>();
expectTypeOf(key.with({ round: 1n }).get('round')).toEqualTypeOf<bigint>();
expectTypeOf(key.with(CompositeKey.from({ on: true })).get('on')).toEqualTypeOf<boolean>();
// @ts-expect-error no such field
key.get('rond');
// @ts-expect-error no such field
key.pick('rond');
// @ts-expect-error read-only
key.canonical = '{}';
// @ts-expect-error not fields
CompositeKey.from('e30');

export const anyKeys: CompositeKey[] = [key, literal, CompositeKey.decode('e30')];
export const objectKeys: CompositeKey<object>[] = [key, CompositeKey.decode('e30')];
export const wrap = <T extends object>(fields: T): CompositeKey<T> => CompositeKey.from(fields);
// @ts-expect-error other fields
export const wrongKey: CompositeKey<Match> = literal;
[key].sort(CompositeKey.compare);

expectTypeOf(CompositeKey.decode('e30').get('a')).toBeUnknown();
expectTypeOf(CompositeKey.fromEntries(new URLSearchParams()).get('a')).toEqualTypeOf<string>();
const built = CompositeKey.builder().add('a', 1).add('b', 'x').build();
expectTypeOf(built.toObject()).toEqualTypeOf<{ a: number; b: string }>();

const rich = CompositeKey.from({
  url: new URL('a:b'),
  inner: key,
  raw: Buffer.of(1),
  at: [new Date()],
});
expectTypeOf(rich.get('url')).toEqualTypeOf<string>();
expectTypeOf(rich.get('inner')).toEqualTypeOf<Match>();
expectTypeOf(rich.get('raw')).toEqualTypeOf<Uint8Array>();
expectTypeOf(rich.get('at')).toEqualTypeOf<Date[]>();

const own = CompositeKey.from({ link: tagged('Link', new URL('a:b')) });
expectTypeOf(own.get('link')).toEqualTypeOf<Tagged<'Link', string>>();
expectTypeOf(CompositeKey.from({ t: { type: 'a', value: 1 } }).get('t')).toEqualTypeOf<{
  type: string;
  value: number;
}>();
const held = CompositeKey.from({ set: new KeySet([1]), map: new KeyMap([['a', 1n]]) });
expectTypeOf(held.toObject()).toEqualTypeOf<{ set: Set<number>; map: Map<string, bigint> }>();

const Named = defineKey(['seasonId', 'round']);
const wider = { ...match, extra: 1 };
expectTypeOf(Named.from(match).get('round')).toEqualTypeOf<number>();
Named.encode({ seasonId: null, round: [1] });
Named.digest(key);
Named.from(key).get('round');
Named.decode('e30').get('round');
// @ts-expect-error missing
Named.encode({ seasonId: 'a' });
// @ts-expect-error undefined
Named.digest({ seasonId: 'a', round: undefined });
// @ts-expect-error unexpected
Named.from({ seasonId: 'a', round: 1, extra: 1 });
// @ts-expect-error unexpected, and not in a literal
Named.encode(wider);
// @ts-expect-error no such field
Named.decode('e30').get('rond');

const Typed = defineKey(z.object({ id: z.number(), page: z.number().default(1) }));
expectTypeOf(Typed.from({ id: 1 }).get('page')).toEqualTypeOf<number>();
expectTypeOf(Typed.decode('e30').toObject()).toEqualTypeOf<{ id: number; page: number }>();
// @ts-expect-error mistyped
Typed.encode({ id: '1' });
// @ts-expect-error unexpected
Typed.encode({ id: 1, extra: 1 });

// The names of a dictionary are checked at run time.
declare const cells: Record<string, string>;
declare const query: { [name: string]: string | string[] | undefined };
const OfRow = defineKey(['seasonId'], { extra: 'ignore' });
[
  Named.digest(cells),
  Named.encode(query),
  OfRow.uuid(cells),
  Typed.sha256(query),
] satisfies string[];
Named.from(cells).get('round');
OfRow.from(cells).get('seasonId');
[cells].map(Named.digestInt64) satisfies bigint[];
export const ofRow = <Row extends Match>(row: Row) => OfRow.digest(row);
// @ts-expect-error no fields
Named.digest({});
// @ts-expect-error a token
Named.digest('e30');

const map = new KeyMap([[match, 1]]);
expectTypeOf(map.get(match)).toEqualTypeOf<number | undefined>();
export const asMap: Map<Match, number> = map;
export const asSet: Set<Match> = new KeySet([match]);
expectTypeOf(dedupe([match], (item) => item.round)).toEqualTypeOf<Match[]>();
expectTypeOf(groupBy([match], (item) => item.round)).toEqualTypeOf<KeyMap<number, Match[]>>();

// Bytes come out of a collection with the type that they went in with, which Web Crypto asks for.
const withBytes = { id: new Uint8Array(1) };
for (const copy of new KeySet([withBytes])) copy.id satisfies Uint8Array<ArrayBuffer>;
CompositeKey.from(withBytes).toObject().id = Buffer.alloc(1) as Uint8Array;
