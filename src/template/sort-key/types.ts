// The types of a sort key and of its queries.
import type { Dialect, TextParameter } from '../../sql/dialects/index.js';
import type { Builder, ExtraOption, Only } from '../pattern/types.js';

interface Bounds<Value> {
  readonly gt?: Value | undefined;
  readonly gte?: Value | undefined;
  readonly lt?: Value | undefined;
  readonly lte?: Value | undefined;
  readonly beginsWith?: (Value extends string ? string : never) | undefined;
}

/** Each run of leading values that leaves a field, with bounds on that field. */
type Bounded<Names extends readonly string[], Input> = Names extends readonly [
  ...infer Before extends string[],
  infer Next extends keyof Input,
]
  ? [leading: Only<Input, Before[number]>, bounds?: Bounds<Input[Next]>] | Bounded<Before, Input>
  : never;

type RangeQuery<Names extends readonly string[], Input> = string extends Names[number]
  ? [leading?: Partial<Input>, bounds?: Bounds<string | number | bigint | boolean | Date>]
  : [leading?: Input] | Bounded<Names, Input>;

/** A key attribute's value as the DynamoDB client takes it. */
type Marshalled = { S: string } | { N: string } | { B: Uint8Array };

interface KeySchema<Value> {
  /** The partition key's attribute, with the value to query. */
  readonly partition: Readonly<Record<string, Value>>;
  /** The sort key's attribute. */
  readonly sort: string;
}

/**
 * A SQL column for a sort key. `Stored` is what the driver is given. Its functions do not use
 * `this`.
 *
 * @example
 * const column: SortKeyColumn<['id'], { id: string }> = sortKey('user#%id%').column('postgres');
 * column.range(); // => { gte: 'user#', lt: 'user$' }
 */
export interface SortKeyColumn<Names extends readonly string[], Input, Stored = string> {
  /** The type for `CREATE TABLE`. It orders the keys by their bytes, and can be indexed. */
  readonly type: string;
  /** The type for Drizzle's `customType`. */
  readonly dataType: () => string;
  /** The parameter to bind for a key, a prefix or an end of a range. */
  readonly toDriver: {
    (key: string): Stored;
    (key: string | null): Stored | null;
  };
  /** The key in what the driver returned. */
  readonly fromDriver: {
    (stored: NonNullable<unknown>): string;
    (stored: NonNullable<unknown> | null | undefined): string | null;
  };
  /** The two parameters to bind for `k >= ? AND k < ?`. */
  range(...query: RangeQuery<Names, Input>): {
    gte: Stored;
    lt: Stored;
  };
}

/**
 * A function from values to a key that sorts as they do, made by {@link sortKey}.
 *
 * @example
 * const page: SortKey<['n'], { n: number }> = sortKey('page#%n%', { fields: { n: field.int() } });
 * page({ n: 10 }); // => 'page#b10'
 */
export interface SortKey<
  Names extends readonly string[],
  Input,
  Output = Input,
  Extra = ExtraOption,
> extends Builder<Names, Input, Output, Extra> {
  /** The keys with these leading values whose next field is within the bounds, in byte order. */
  range(...query: RangeQuery<Names, Input>): { gte: string; lt: string };
  /** The same keys with both ends included: a pair that DynamoDB's `BETWEEN` accepts. */
  between(...query: RangeQuery<Names, Input>): [low: string, high: string];
  /** The same keys as the `start` and `stop` of Redis's `ZRANGE … BYLEX`. */
  byLex(...query: RangeQuery<Names, Input>): [start: string, stop: string];
  /**
   * The same keys of one partition, to spread into a DynamoDB query. The values take the form of
   * the partition's: `{ S: 'a' }` for the client, or `'a'` for the document client.
   */
  keyCondition<Value extends Marshalled | string | number | bigint | Uint8Array>(
    schema: KeySchema<Value>,
    ...query: RangeQuery<Names, Input>
  ): {
    KeyConditionExpression: string;
    ExpressionAttributeNames: Record<string, string>;
    ExpressionAttributeValues: Record<
      string,
      Value | (Value extends Marshalled ? { S: string } : string)
    >;
  };
  /**
   * A SQL column for these keys. It converts keys and bounds to what the driver must be given:
   * bytes for MySQL and MariaDB, where a string may lose characters. It is also the argument of
   * Drizzle's `customType`.
   */
  column<Name extends Dialect>(dialect: Name): SortKeyColumn<Names, Input, TextParameter<Name>>;
  /** The same as `column(dialect).type`. */
  columnType(dialect: Dialect): string;
}
