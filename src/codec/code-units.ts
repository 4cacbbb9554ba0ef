// Makes a string from its code units. `String.fromCharCode` reads a plain array two to three times
// as fast as a typed one, so the units are copied into a plain array of just their length.

/**
 * Below this length, a plain array is faster than TextDecoder in Chromium. One array is kept for each
 * such length, and together they take at most about 150 kB.
 */
export const SHORT_TEXT = 192;

const arrays: number[][] = [];

/**
 * The string of the units from `start` to `end`. Each becomes an argument, so pass a few thousand
 * at most.
 */
export function textOfUnits(units: Uint8Array | Uint16Array, start: number, end: number): string {
  const count = end - start;
  const array = arrays[count] ?? new Array<number>(count);
  if (count < SHORT_TEXT) arrays[count] = array;
  for (let i = 0; i < count; i++) array[i] = units[start + i];
  return String.fromCharCode.apply(null, array);
}
