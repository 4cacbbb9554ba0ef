// The recipe that the manual of 1.1.0 gave for TanStack Query. Persisted caches hold its texts, so it
// is the oracle for `queryKeyHash`. Do not change it.

export function oldRecipe({ canonicalize, normalizer, tagged }) {
  const isInvalidDate = (value) =>
    typeof value?.toJSON === 'function' && value.toJSON() === null && Number.isNaN(value.valueOf());
  const tidyQueryKey = normalizer({
    convert: (value) => (isInvalidDate(value) ? tagged('InvalidDate', null) : value),
  });
  return (key) => canonicalize(tidyQueryKey(key));
}
