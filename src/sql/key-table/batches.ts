// Turns the caller's keys into batches for statements: each distinct key once, in a fixed order.
import { asText, type BytesConsumer } from '../../canonical/write/scratch.js';
import { asSha256 } from '../../codec/sha256.js';
import { invalidArgument, KeyError, withPathPrefix } from '../../errors.js';
import { CompositeKey } from '../../key/composite-key.js';
import type { HashedKey, TableSql } from '../dialects/dialect.js';
import { withWrittenFields } from '../written-fields.js';

/** One key that the caller passed. Its `id` is set when the table has been searched. */
export interface KeyRequest {
  readonly hash: string;
  /** The first digits of the hash as a number, which sorts several times faster than the text. */
  readonly rank: number;
  id: bigint | undefined;
}

/** A key that may have to be inserted, so it keeps its canonical text as well as its hash. */
export type InsertRequest = KeyRequest & HashedKey;

/** Seven hex digits are 28 bits, which every engine holds as a small integer. */
const RANK_DIGITS = 7;
/** This bounds the memory that one statement takes, in the client and in the server. */
const BATCH_BYTES = 4 * 1024 * 1024;
// Upper bounds on the bytes that SQL text and protocol add to a statement, and to each of its rows.
const STATEMENT_OVERHEAD = 1024;
const ROW_OVERHEAD = 128;
/** A UTF-16 code unit is sent as at most 3 bytes of UTF-8, 4 of base64, or 2 if JSON escapes it. */
const MOST_SENT_BYTES_PER_UNIT = 4;

/**
 * Converts each item before reading the next, because a cursor may reuse one object for all rows.
 */
export function convertEach<Item, Result>(
  name: string,
  items: Iterable<Item>,
  convert: (item: Item, index: number) => Result,
): Result[] {
  const isIterable = typeof items === 'object' && typeof items?.[Symbol.iterator] === 'function';
  if (isIterable && !(items instanceof CompositeKey)) return Array.from(items, convert);
  throw invalidArgument(name, 'an array or other iterable, even for one item', items);
}

const rankOf = (hash: string): number => Number.parseInt(hash.slice(0, RANK_DIGITS), 16);

export const asLookUp: BytesConsumer<KeyRequest> = (block, length) => {
  const hash = asSha256(block, length);
  return { hash, rank: rankOf(hash), id: undefined };
};

export const asInsert: BytesConsumer<InsertRequest> = (block, length, ascii) => {
  const hash = asSha256(block, length);
  return { hash, rank: rankOf(hash), id: undefined, canonical: asText(block, length, ascii) };
};

export function keyRequests<Request>(
  keys: Iterable<object>,
  form: BytesConsumer<Request>,
): Request[] {
  return convertEach('keys', keys, (fields, index) =>
    withPathPrefix([index], () => withWrittenFields(fields, form)),
  );
}

function byHash(a: KeyRequest, b: KeyRequest): number {
  return a.rank - b.rank || (a.hash < b.hash ? -1 : a.hash > b.hash ? 1 : 0);
}

/**
 * Calls `fill` with batches of the distinct keys, and returns the id that it set for each request.
 *
 * The keys are in the order of their hashes, for two reasons. Writers that all take their locks in
 * one order seldom deadlock, and the index is read once, from one end to the other.
 */
export async function fillIds<Request extends KeyRequest>(
  requests: readonly Request[],
  batchRows: number,
  fill: (batch: Request[]) => Promise<void>,
): Promise<(bigint | undefined)[]> {
  const sorted = requests.slice().sort(byHash);
  const isRepeat = (index: number): boolean =>
    index > 0 && byHash(sorted[index - 1], sorted[index]) === 0;
  const distinct = sorted.filter((_, index) => !isRepeat(index));
  for (const batch of slicesOf(distinct, batchRows)) await fill(batch);
  for (let index = 1; index < sorted.length; index++) {
    if (isRepeat(index)) sorted[index].id = sorted[index - 1].id;
  }
  return requests.map((request) => request.id);
}

export function* slicesOf<Item>(items: readonly Item[], size: number): Generator<Item[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

const mostRowBytes = (key: HashedKey): number =>
  ROW_OVERHEAD + MOST_SENT_BYTES_PER_UNIT * key.canonical.length;

/** Throws for a key that no statement could carry. The server would drop the connection for it. */
export function checkKeySizes(
  keys: readonly HashedKey[],
  { statementLimit }: TableSql,
  statementBytes: number,
): void {
  if (!statementLimit) return;
  for (const [index, key] of keys.entries()) {
    if (STATEMENT_OVERHEAD + mostRowBytes(key) <= statementBytes) continue;
    const needed = STATEMENT_OVERHEAD + ROW_OVERHEAD + statementLimit.bytesToSend(key.canonical);
    if (needed <= statementBytes) continue;
    const message =
      `The server takes statements of ${statementBytes} bytes, and this key needs ${needed}. ` +
      `Raise its ${statementLimit.setting}.`;
    throw new KeyError('KEY_TOO_LONG', message, { path: [index] });
  }
}

/** Splits `keys` into batches that each fit one INSERT. A very long key gets a batch of its own. */
export function* insertBatches(
  keys: readonly HashedKey[],
  { insertRows, batchBytes = BATCH_BYTES }: TableSql,
  statementBytes: number,
): Generator<HashedKey[]> {
  const budget = Math.min(statementBytes, batchBytes) - STATEMENT_OVERHEAD;
  for (let start = 0; start < keys.length; ) {
    let count = 1;
    for (let bytes = mostRowBytes(keys[start]); start + count < keys.length; count++) {
      bytes += mostRowBytes(keys[start + count]);
      if (bytes > budget) break;
    }
    const end = start + (insertRows?.(count) ?? count);
    yield keys.slice(start, end);
    start = end;
  }
}

/**
 * How many hashes or ids fit in one SELECT. It only halves `batchRows`, as MySQL needs a power of
 * two.
 */
export function lookUpRows({ batchRows }: TableSql, statementBytes: number): number {
  let rows = batchRows;
  while (rows > 1 && STATEMENT_OVERHEAD + rows * ROW_OVERHEAD > statementBytes) rows >>= 1;
  return rows;
}
