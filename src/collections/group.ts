import type { Members } from '../canonical/members.js';
import type { BytesConsumer } from '../canonical/write/scratch.js';
import { invalidArgument } from '../errors.js';
import { checkFieldNames, declaredFields } from '../key/named-fields.js';
import { checkIterable, refuseOptions } from '../options.js';
import { firstRows, throwAtRow } from './first-rows.js';
import { KeyIndex } from './key-index.js';
import { KeyMap } from './key-map.js';

type KeyFunction = (item: unknown, index: number) => unknown;

const COMPUTE_IT = 'To change what counts as one key, pass a function that computes it.';
const DEDUPE_ADVICE = `To keep the last of each key, use dedupe([...rows].reverse(), names).reverse(). ${COMPUTE_IT}`;

/** An empty list is not allowed, as it would give every row the same key. */
function checkRowNames(names: unknown): string[] {
  if (Array.isArray(names) && names.length > 0) return checkFieldNames(names);
  throw invalidArgument(
    'The second argument',
    'a function or an array of at least one name',
    names,
  );
}

/**
 * The first item of each distinct key, in order. The key is the named fields of a row, what `keyOf`
 * returns, or else the item itself. A named field that is missing or `undefined` throws.
 *
 * Some different values count as one key on purpose: see "When are two values one key?" in the
 * manual (docs/guides/equality.md).
 *
 * @example
 * dedupe([{ id: 1, day: 5 }, { id: 2, day: 5 }], ['day']); // => [{ id: 1, day: 5 }]
 * dedupe([{ a: 1, b: 2 }, { b: 2, a: 1 }]); // => [{ a: 1, b: 2 }]
 */
export function dedupe<Row extends object>(
  rows: Iterable<Row>,
  names: readonly (keyof Row & string)[],
): Row[];
export function dedupe<Item>(
  items: Iterable<Item>,
  keyOf?: (item: Item, index: number) => unknown,
): Item[];
export function dedupe(
  items: Iterable<unknown>,
  by: readonly string[] | KeyFunction = (item) => item,
): unknown[] {
  refuseOptions(arguments[2], DEDUPE_ADVICE);
  checkIterable('items', items);
  if (typeof by !== 'function') return firstRows(items as Iterable<Members>, checkRowNames(by));
  const seen = new KeyIndex();
  const firsts: unknown[] = [];
  let index = 0;
  for (const item of items) {
    seen.ensure(by(item, index++));
    if (seen.table.size > firsts.length) firsts.push(item);
  }
  return firsts;
}

/** Makes a function that adds the key of a row to `groups`, and returns its address. */
function namedKeyAdder(groups: KeyIndex<unknown, unknown>, names: readonly string[]) {
  const write = declaredFields(names);
  const add: BytesConsumer<number> = (block, length) => groups.table.ensure(block, length, false);
  return (row: unknown, index: number): number => {
    try {
      return write(row, add);
    } catch (error) {
      return throwAtRow(index, error);
    }
  };
}

/**
 * The items of each distinct key, in order. The key is the named fields of a row, or what `keyOf`
 * returns. A named field that is missing or `undefined` throws.
 *
 * @example
 * groupBy([{ id: 1, day: 5 }], ['day']).get({ day: 5 }); // => [{ id: 1, day: 5 }]
 * groupBy([1, 2, 3], (n) => ({ odd: n % 2 === 1 })).get({ odd: true }); // => [1, 3]
 */
export function groupBy<Row extends object, const Name extends keyof Row & string>(
  rows: Iterable<Row>,
  names: readonly Name[],
): KeyMap<Pick<Row, Name>, Row[]>;
export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item, index: number) => Key,
): KeyMap<Key, Item[]>;
export function groupBy(items: Iterable<unknown>, by: readonly string[] | KeyFunction): unknown {
  refuseOptions(arguments[2], COMPUTE_IT);
  checkIterable('items', items);
  const groups = new KeyIndex<unknown, unknown[]>();
  const addKey =
    typeof by === 'function'
      ? (item: unknown, index: number) => groups.ensure(by(item, index))
      : namedKeyAdder(groups, checkRowNames(by));
  const { table } = groups;
  let index = 0;
  for (const item of items) {
    const address = addKey(item, index++);
    // Pushing onto an empty array would reserve room for 17 items, and many groups have only one.
    if (table.size > table.values.length) table.values.push([item]);
    else groups.valueAt(address).push(item);
  }
  return new KeyMap(groups as never);
}
