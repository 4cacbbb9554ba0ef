// What other parts of the package know of a definition. They read it from the definition itself, so
// that their bundles need neither the types nor the hashes.
import { isObject } from '../canonical/members.js';

/** The same in every copy of the package. */
export const ROW_FIELDS: unique symbol = /* @__PURE__ */ Symbol.for('canonkey.rowFields');

/** How a definition by types or by names reads a row. */
export interface RowFields {
  readonly names: readonly string[];
  /** For each name, whether a key may lack it. An optional field is never `null`. */
  readonly optional: readonly boolean[];
  /** The value of each name in the row's key, or `undefined` where the key lacks it. */
  read(row: unknown): unknown[];
}

export interface AnyDefinition {
  readonly fields?: unknown;
  /** A definition by a schema has none. */
  readonly [ROW_FIELDS]?: RowFields;
}

export function isDefinition(value: unknown): value is AnyDefinition {
  return isObject(value) && typeof (value as { digestInt64?: unknown }).digestInt64 === 'function';
}
