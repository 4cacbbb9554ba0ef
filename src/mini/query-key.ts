import { type StandIn, textOf } from './write.js';

/** The shape of a Date, and of a date of Day.js, Moment or Luxon. */
type MaybeDate = { toJSON?: () => unknown; valueOf(): unknown } | null;

// Persisted caches hold these texts, so they never change. The types that start with `$:` are those
// of docs/format/normalizer.md.
const standIn: StandIn = (value) => {
  if (value === undefined) return ['$:undefined', null];
  if (typeof value === 'number' && !Number.isFinite(value)) return ['$:Number', `${value}`];
  const date = value as MaybeDate;
  if (
    typeof date?.toJSON === 'function' &&
    date.toJSON() === null &&
    Number.isNaN(date.valueOf())
  ) {
    return ['InvalidDate', null];
  }
  return undefined;
};

/**
 * The text of a query key, for TanStack Query's `queryKeyHashFn` and for SWR. It is the canonical
 * text, but `undefined`, `NaN`, the infinities and invalid dates have a text too.
 *
 * @example
 * queryKeyHash(['posts', { page: 2, q: 'a' }]); // => '["posts",{"page":2,"q":"a"}]'
 */
export function queryKeyHash(key: unknown): string {
  return textOf(key, standIn);
}
