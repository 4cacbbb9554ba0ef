import { CompositeKey } from '../key/composite-key.js';
import { type Dialect, dialectColumns, type TextParameter } from './dialects/index.js';
import { type ColumnOptions, type Form, formConverter } from './forms.js';

/**
 * A SQL column that holds keys. `Value` is the type that `fromDriver` returns, and `Stored` is the
 * type that `toDriver` returns. You can pass the functions as callbacks, as they do not use `this`.
 */
export interface Column<Value = CompositeKey, Stored = string> {
  /** The type for `CREATE TABLE`, with a collation that compares exactly. */
  readonly type: string;
  /**
   * Returns the value to bind in a query. Pass a key, an object of fields, or a result of
   * `fromDriver`. Every member of an object becomes part of the key.
   */
  readonly toDriver: {
    (key: object | Value): Stored;
    (key: object | Value | null): Stored | null;
  };
  /** Checks what the driver returned, and gives the key, the digest or the uuid. */
  readonly fromDriver: {
    (stored: NonNullable<unknown>): Value;
    /**
     * Returns the key with the type `CompositeKey<Fields>`. The fields are not checked at run time.
     */
    <Fields extends object>(
      stored: NonNullable<unknown>,
    ): CompositeKey extends Value ? CompositeKey<Fields> : Value;
    // This type equals `unknown`. It is written out so that an `any` takes the first overload.
    (stored: NonNullable<unknown> | null | undefined): Value | null;
  };
  /**
   * The type for Drizzle's `customType`. It is `type` without the collation, which drizzle-kit
   * would take for a change on every push. Keys still compare exactly.
   */
  readonly dataType: () => string;
  /** `toDriver` for TypeORM: it also takes `undefined`, a find operator and its own result. */
  readonly to: (value: unknown) => unknown;
  /** `fromDriver` for TypeORM: it also takes `undefined` and its own result. */
  readonly from: (stored: unknown) => Value | null | undefined;
}

type ColumnValue<F extends Form, Fields extends object> = F extends 'digest'
  ? bigint
  : F extends 'uuid'
    ? string
    : CompositeKey<Fields>;

type ColumnParameter<D extends Dialect, F extends Form> = F extends 'digest'
  ? bigint
  : [F, TextParameter<D>] extends ['json', Uint8Array]
    ? Uint8Array
    : string;

/** A TypeORM condition such as `In([a, b])`. */
interface FindOperator {
  transformValue(transformer: object): void;
}

function isFindOperator(value: unknown): value is FindOperator {
  return typeof (value as Partial<FindOperator>).transformValue === 'function';
}

/**
 * A digest column that binds decimal text, for a driver that cannot bind a `bigint`, such as those
 * of Cloudflare. The column's type, and what it stores, stay the same.
 *
 * @example
 * column('sqlite', 'digest', { bindAs: 'string' }).toDriver({}); // => '3320404949056263377'
 */
export function column(
  dialect: Dialect,
  form: 'digest',
  options: { readonly bindAs: 'string' },
): Column<bigint, string>;
/**
 * Describes a column that holds keys, and converts to and from it. The result is also the argument
 * of Drizzle's `customType`, and a TypeORM transformer.
 *
 * @example
 * const col = column('mysql', 'token', { maxBytes: 255 });
 * col.type; // => 'varbinary(255)'
 * col.toDriver({ id: 1 }); // => 'eyJpZCI6MX0'
 * col.fromDriver('eyJpZCI6MX0').get('id'); // => 1
 */
export function column<D extends Dialect, F extends Form, Fields extends object = object>(
  dialect: D,
  form: F,
  options?: F extends 'token' | 'json' ? ColumnOptions : undefined,
): Column<ColumnValue<F, Fields>, ColumnParameter<D, F>>;
export function column(dialect: Dialect, form: Form, options?: object): unknown {
  const { type, writesBigint, read, write } = formConverter(dialectColumns(dialect), form, options);
  const to = (value: unknown): unknown => {
    if (value === null || value === undefined) return value;
    // TypeORM may pass a value that `to` has already converted. A column that binds a bigint does
    // not accept a string as such a value, because a digest in hex can look like a decimal one.
    const isStored = !writesBigint && (typeof value === 'string' || ArrayBuffer.isView(value));
    if (isStored) return write(read(value));
    if (!isFindOperator(value)) return write(value);
    // TypeORM 0.3 hands over the operator itself, and expects its values to be replaced in place.
    value.transformValue({ to, from });
    return value;
  };
  const from = (stored: unknown): unknown =>
    stored === null || stored === undefined || stored instanceof CompositeKey
      ? stored
      : read(stored);
  return Object.freeze({
    type: type.declared,
    toDriver(key: unknown) {
      return key === null ? null : write(key);
    },
    fromDriver(stored: unknown) {
      return stored === null ? null : read(stored);
    },
    dataType: () => type.reported,
    to,
    from,
  });
}
