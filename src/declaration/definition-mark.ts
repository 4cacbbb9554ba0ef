// What other parts of the package know of a definition. They read it from the definition itself, so
// that their bundles need neither the types nor the hashes.
import { isKey } from '../canonical/classify.js';
import { isObject } from '../canonical/members.js';

/** The same in every copy of the package. */
export const ROW_FIELDS: unique symbol = /* @__PURE__ */ Symbol.for('canonkey.rowFields');

/** The part of a definition's `RowPlan` that every release of the package can use. It never changes. */
export interface SharedPlan {
  readonly names: readonly string[];
  /** For each name, whether a key may lack it. An optional field is never `null`. */
  readonly optional: readonly boolean[];
  /** The value of each name in the row's key, or `undefined` where the key lacks it. */
  read(row: unknown): unknown[];
}

export interface AnyDefinition {
  readonly fields?: unknown;
  /** A definition by a schema has none. */
  readonly [ROW_FIELDS]?: SharedPlan;
}

export function isDefinition(value: unknown): value is AnyDefinition {
  // A CompositeKey has this method too.
  const hasForms = typeof (value as { digestInt64?: unknown })?.digestInt64 === 'function';
  return hasForms && isObject(value) && !isKey(value);
}
