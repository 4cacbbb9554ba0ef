import { isKey } from '../canonical/classify.js';
import type { Writer } from '../canonical/write/output.js';
import { type BytesConsumer, withWritten } from '../canonical/write/scratch.js';
import { writeValue } from '../canonical/write/value.js';
import { isDefinition } from '../declaration/definition-mark.js';
import { describe, KeyError, prefixPath } from '../errors.js';
import type { CompositeKey } from '../key/composite-key.js';
import type { KeyDefinition } from '../key/definition/define-key.js';
import type { AnyFields } from '../key/types.js';
import { checkIterable } from '../options.js';
import type { ByteTable } from './byte-table.js';
import { KeyIndex } from './key-index.js';
import { KeyMap } from './key-map.js';
import { planOf, rowSpelling } from './row-keys.js';
import { type Seen, seenKeys } from './seen-keys.js';
import { SeenRows } from './seen-rows.js';

const COMPUTE_IT = 'To change what counts as one key, pass a function that computes it.';
const DEDUPE_ADVICE = `To keep the last of each key, use dedupe([...rows].reverse(), names).reverse(). ${COMPUTE_IT}`;

/** Throws for an object of options: ignoring them would change which rows come out. */
function refuseOptions(argument: unknown, advice: string): void {
  if (Object.prototype.toString.call(argument) !== '[object Object]') return;
  const [name] = Object.keys(argument as object);
  if (name === undefined) return;
  throw new KeyError('INVALID_ARGUMENT', `There is no option ${describe(name)}. ${advice}`);
}

const planOfArgument = (by: unknown) => planOf(by, 'The second argument', 'a function, ');

/** Adds the key of an item to a table, and returns the address of its record. */
type KeyAdder = (item: unknown, index: number) => number;

function rowAdder(table: ByteTable<unknown>, write: Writer<unknown>): KeyAdder {
  const add: BytesConsumer<number> = (block, length) => table.ensure(block, length, false);
  return (row) => withWritten(write, row, add);
}

/** Adds an item, and puts its index before the path of any KeyError that this throws. */
function addKey<Result>(
  to: { add(item: unknown, index: number): Result },
  item: unknown,
  index: number,
): Result {
  try {
    return to.add(item, index);
  } catch (error) {
    throw prefixPath([index], error);
  }
}

function seenBy(by: unknown): Seen {
  if (typeof by === 'function') return seenKeys(writeValue, by as (item: unknown) => unknown);
  return new SeenRows(planOfArgument(by), { missingFirst: !Array.isArray(by) });
}

/**
 * The first item of each distinct key, in order. The key is the named fields of a row, its key under
 * a definition, what a function returns, or else the item itself. A named field that is missing or
 * `undefined` throws.
 *
 * Some different values count as one key on purpose: see "When are two values one key?" in the
 * manual (docs/guides/equality.md).
 *
 * @example
 * dedupe([{ id: 1, day: 5 }, { id: 2, day: 5 }], ['day']); // => [{ id: 1, day: 5 }]
 * dedupe([{ a: 1, b: 2 }, { b: 2, a: 1 }]); // => [{ a: 1, b: 2 }]
 */
export function dedupe<Item>(
  items: Iterable<Item>,
  by?:
    | readonly (keyof Item & string)[]
    | ((item: Item, index: number) => unknown)
    | { decode(token: string): CompositeKey },
): Item[];
export function dedupe(items: Iterable<unknown>, by: unknown = (item: unknown) => item): unknown[] {
  if (!isDefinition(by) && !isKey(by)) refuseOptions(by, DEDUPE_ADVICE);
  refuseOptions(arguments[2], DEDUPE_ADVICE);
  checkIterable('items', items);
  const seen = seenBy(by);
  let index = 0;
  for (const item of items) addKey(seen, item, index++);
  return seen.firsts();
}

/** An empty index for the groups, and what adds the key of an item to it. */
function startGroups(by: unknown): [KeyIndex<unknown, unknown[]>, KeyAdder] {
  if (typeof by === 'function') {
    const groups = new KeyIndex<unknown, unknown[]>();
    return [groups, (item, index) => groups.ensure(by(item, index))];
  }
  const spelling = rowSpelling(planOfArgument(by), Array.isArray(by));
  // Every item must be a row, but the map that is returned may be given any other key too.
  const groups = new KeyIndex<unknown, unknown[]>({ ...spelling, writeNew: spelling.write });
  return [groups, rowAdder(groups.table, spelling.writeNew)];
}

/**
 * The items of each distinct key, in order. The key is what `keyOf` returns.
 *
 * @example
 * groupBy([1, 2, 3], (n) => ({ odd: n % 2 === 1 })).get({ odd: true }); // => [1, 3]
 */
export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item, index: number) => Key,
): KeyMap<Key, Item[]>;
/**
 * The rows of each distinct key, in order. The key is the named fields of a row, and one that is
 * missing or `undefined` throws. The map takes any object that has those fields as a key, and
 * ignores the rest of it.
 *
 * @example
 * const visits = [{ id: 1, day: 5 }];
 * groupBy(visits, ['day']).get({ day: 5 }); // => [{ id: 1, day: 5 }]
 * groupBy(visits, ['day']).get(visits[0]); // => [{ id: 1, day: 5 }]
 */
export function groupBy<
  Row extends object = AnyFields,
  const Name extends keyof Row & string = keyof Row & string,
>(rows: Iterable<Row>, names: readonly Name[]): KeyMap<Pick<Row, Name>, Row[]>;
/**
 * The rows of each distinct key of a definition, in order. The map reads its argument through the
 * definition too, so a row from a database finds the rows of a CSV file.
 *
 * @example
 * const User = defineKey({ id: 'bigint' }, { extra: 'ignore' });
 * groupBy([{ id: '7', city: 'Oslo' }], User).get({ id: 7 }); // => [{ id: '7', city: 'Oslo' }]
 */
export function groupBy<
  Row,
  Input extends object,
  Output extends object,
  Extra extends 'refuse' | 'ignore',
>(
  rows: Iterable<Row>,
  definition: KeyDefinition<Input, Output, Extra>,
): KeyMap<[Output] extends [never] ? Input : Output, Row[]> & {
  get(row: Input | Row | Record<string, string>): Row[] | undefined;
  has(row: Input | Row | Record<string, string>): boolean;
  delete(row: Input | Row | Record<string, string>): boolean;
};
// Keep this overload last. TypeScript reads only the last one when `groupBy` is passed to a generic
// function, so it takes a key function. It takes names too, so that its error lists them.
/** The items of each distinct key, in order, where `by` may be either names or a function. */
export function groupBy<Item, Key, const Name extends keyof Item & string>(
  items: Iterable<Item>,
  by: readonly Name[] | ((item: Item, index: number) => Key),
): KeyMap<Key | Pick<Item, Name>, Item[]>;
export function groupBy(items: Iterable<unknown>, by: unknown): unknown {
  refuseOptions(arguments[2], COMPUTE_IT);
  checkIterable('items', items);
  const [groups, add] = startGroups(by);
  const { table } = groups;
  const adder = { add };
  let index = 0;
  for (const item of items) {
    const address = addKey(adder, item, index++);
    // Pushing onto an empty array would reserve room for 17 items, and many groups have only one.
    if (table.size > table.values.length) table.values.push([item]);
    else groups.valueAt(address).push(item);
  }
  return new KeyMap(groups as never);
}
