import { type CompositeKey, dedupe, defineKey, groupBy, KeyMap, KeySet } from 'canonkey';
import { expectTypeOf } from 'vitest';

interface Visit {
  id: number;
  email: string;
  page: URL;
}
declare const visit: Visit;
declare const visits: Visit[];

// Keys come back with the type of their copies.
const urls = new KeySet([visit.page]);
expectTypeOf(urls).toEqualTypeOf<KeySet<URL>>();
expectTypeOf([...urls]).toEqualTypeOf<string[]>();
expectTypeOf([...urls.union(urls)]).toEqualTypeOf<string[]>();
const counts = new KeyMap([[{ page: visit.page }, 1]]);
expectTypeOf(counts).toEqualTypeOf<KeyMap<{ page: URL }, number>>();
expectTypeOf([...counts]).toEqualTypeOf<[{ page: string }, number][]>();
counts.forEach((_, key) => {
  expectTypeOf(key.page).toBeString();
});
expectTypeOf([...new KeySet<Buffer>()]).toEqualTypeOf<Uint8Array[]>();
type Id = CompositeKey<{ id: number }>;
expectTypeOf([...new KeySet<Id | URL>()]).toEqualTypeOf<(Id | string)[]>();
expectTypeOf([...new KeySet<{ inner: Id }>()]).toEqualTypeOf<{ inner: { id: number } }[]>();
expectTypeOf([...new KeySet<{ tags: KeySet<URL> }>()]).toEqualTypeOf<{ tags: Set<string> }[]>();

// A copy can go back in.
for (const url of urls) urls.add(url).has(url);
for (const [key] of counts)
  counts.set(key, counts.get(key) ?? counts.getOrInsertComputed(key, () => 0));
counts.getOrInsertComputed({ page: visit.page }, ({ page }) => page.href.length);
export const copied: KeySet<URL> = new KeySet<URL>(urls);
export const copiedAgain: KeySet<URL> = new KeySet(urls);
export const copiedMap: KeyMap<{ page: URL }, number> = new KeyMap(counts);
expectTypeOf(new KeySet(new Set([1]))).toEqualTypeOf<KeySet<number>>();
expectTypeOf(new KeySet(counts)).toEqualTypeOf<KeySet<[{ page: string }, number]>>();
expectTypeOf(new KeyMap(new Map([[1, 'a']]))).toEqualTypeOf<KeyMap<number, string>>();
export const joined: KeySet<URL> = urls.union(urls).intersection(urls);
// @ts-expect-error neither a key nor its copy
urls.add(7);

// A type that is true of the copies stays as it is.
type Json = string | null | Json[] | { [name: string]: Json };
type Kept = readonly [id: number, at: Date, tag: string & { brand: 'tag' }];
expectTypeOf([...new KeySet<Kept>()]).toEqualTypeOf<Kept[]>();
expectTypeOf([...new KeySet<Id>()]).toEqualTypeOf<Id[]>();
expectTypeOf([...new KeySet<object>()]).toEqualTypeOf<object[]>();
expectTypeOf([...new KeySet()]).toEqualTypeOf<unknown[]>();
export const json: Json[] = [...new KeySet<Json>()];
export const wider: KeySet<unknown>[] = [urls, new KeySet<Kept>()];
export const widerMap: KeyMap<object, unknown> = counts;
export const generator: Generator<number, undefined> = new KeySet([1]).keys();

// Generic code sees its own type parameter.
export const keysOf = <K, V>(map: KeyMap<K, V>): K[] => [...map.keys()];
export const asMap = <K extends object, V>(map: KeyMap<K, V>): Map<K, V> => map;
export const asSet = <K>(set: KeySet<K>): Set<K> => new Set(set);
export const idsOf = <K extends { id: number }>(set: KeySet<K>) => [...set].map(({ id }) => id);
export const clone = <K, V>(map: KeyMap<K, V>): KeyMap<K, V> => new KeyMap(map);
export const cached = <K, V>(map: KeyMap<K, V>, key: K, make: (key: K) => V): V =>
  map.getOrInsertComputed(key, make);
export class Cache<K, V> extends KeyMap<K, V> {
  override get(key: K): V | undefined {
    return super.get(key);
  }
  override getOrInsertComputed(key: K, compute: (key: K) => V): V {
    return super.getOrInsertComputed(key, compute);
  }
  override *keys(): Generator<K, undefined> {
    yield* super.keys();
  }
}

// Names are checked against the type of the row.
expectTypeOf(dedupe(visits, ['email', 'page'])).toEqualTypeOf<Visit[]>();
expectTypeOf(groupBy(visits, ['email'])).toEqualTypeOf<KeyMap<Pick<Visit, 'email'>, Visit[]>>();
expectTypeOf([...groupBy(visits, ['page']).keys()]).toEqualTypeOf<{ page: string }[]>();
dedupe([] as Record<string, string>[], ['any'] as string[]);
// @ts-expect-error no such field
dedupe(visits, ['Email']);
// @ts-expect-error no such field
groupBy(visits, ['Email']);

const Sender = defineKey(['email'], { extra: 'ignore' });
expectTypeOf(Sender.from(visit)).toEqualTypeOf<CompositeKey<{ email: string }>>();
Sender.encode({ email: 'a', other: 1 });
Sender.digest(visit);
// @ts-expect-error missing
Sender.digest({ id: 1 });
// @ts-expect-error undefined
Sender.digest({ email: undefined });
// @ts-expect-error unexpected
defineKey(['email'], { extra: 'refuse' }).digest(visit);
// @ts-expect-error no such value
defineKey(['email'], { extra: 'drop' });
