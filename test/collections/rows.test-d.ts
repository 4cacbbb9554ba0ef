// Imports only the package, because test/runtimes/row-types.test.ts gives it to older compilers.
import { CompositeKey, dedupe, defineKey, groupBy, KeyMap, KeySet } from 'canonkey';

interface Order {
  id: number;
  shop: string;
  day: Date;
}
declare const order: Order;
declare const orders: Order[];
declare const visit: { shop: string; day: Date; page: string };
// biome-ignore lint/suspicious/noExplicitAny: what JSON.parse returns
declare const parsed: any;

const byDay = groupBy(orders, ['shop', 'day']);
const ShopDay = defineKey(['shop', 'day'], { extra: 'ignore' });
export const found: (Order[] | undefined)[] = [
  byDay.get(order),
  byDay.get(visit),
  byDay.get(ShopDay.from(visit)),
  byDay.get(defineKey(['shop', 'day']).from({ shop: 'a', day: order.day })),
  byDay.get(CompositeKey.from(order)),
];
byDay.has(ShopDay.from(order)) && byDay.delete(ShopDay.from(order));
// @ts-expect-error a field is missing
byDay.get({ shop: 'a' });
// @ts-expect-error a field is missing
byDay.get(CompositeKey.from({ shop: 'a' }));
// @ts-expect-error a date as text would find nothing
byDay.get(ShopDay.from({ shop: 'a', day: '2026-03-20' }));

export const untyped: number | undefined = groupBy(parsed, ['shop']).get(order)?.length;
export const typed: KeyMap<Pick<Order, 'id'>, Order[]> = groupBy(parsed, ['id']);
export const firsts: Order[] = dedupe(parsed, ['shop']);
export const whole = dedupe(parsed) as string[];
export const computed: Order[] = dedupe(orders, ({ shop }, index) => [shop, index % 2]);

export const firstsOf = <Row extends { id: number }>(rows: Row[]): Row[] => dedupe(rows, ['id']);

export function join<Row extends object, Name extends keyof Row & string>(
  rows: Row[],
  names: Name[],
): Row[][] {
  const groups = groupBy(dedupe(rows, names), names);
  return rows.map((row) => groups.get(row) ?? []);
}

// As a value, `groupBy` takes a key function, and explicit type arguments still choose the names.
declare function timed<Args extends unknown[], Result>(
  run: (...args: Args) => Result,
): (...args: Args) => Result;
export const wrapped = timed(groupBy)(orders, (item) => (item as Order).shop).get('a');
export const called = groupBy.call(null, orders, (item) => item).get(order);
export const byShop: ReturnType<typeof groupBy<Order, 'shop'>> = groupBy(orders, ['shop']);

export const chosen = KeySet.by(['shop', 'id'], orders);
export const selection: [boolean[], { shop: string; id: number }[]] = [
  [
    chosen.has({ shop: 'a', id: 1, name: 'lamp' }),
    chosen.add(order).union(new Set(orders)).delete({ shop: 'a', id: 1, name: 'lamp' }),
    chosen.intersection(chosen).has(order),
    KeySet.by(['shop']).has(visit),
    KeySet.by(ShopDay, orders).has(visit),
    KeySet.by(defineKey({ id: 'bigint' }, { extra: 'ignore' })).has(order),
  ],
  [...chosen],
];
export const stock = KeyMap.by(
  ['shop', 'id'],
  orders.map((one) => [one, 1] as [Order, number]),
);
export const counts: (number | undefined)[] = [
  stock.set({ shop: 'a', id: 1, name: 'lamp' }, 2).get(order),
  KeyMap.by<Order, 'shop', number>(['shop']).getOrInsert(order, 0),
  KeyMap.by(ShopDay, [[order, 1]]).get(visit),
];
// A declaration file can name the type of each.
export const empty = [KeySet.by(['shop']), KeyMap.by(['shop'])] as const;
export const defined = [KeySet.by(ShopDay, orders), KeyMap.by(ShopDay, [[order, 1]])] as const;
// @ts-expect-error The rows have no such field.
KeySet.by(['shop', 'idd'], orders);
// @ts-expect-error The rows have no such field.
KeyMap.by(['idd'], [[order, 1]]);
// @ts-expect-error The row lacks a field.
chosen.has({ shop: 'a' });
