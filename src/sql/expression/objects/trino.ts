import type { Engine, Guarded } from '../engine.js';
import { PAIR, writeMap, writePair } from './maps.js';

/** `textOf` gives the text of a name, without any padding that would change its order. */
export function trinoObject(
  engine: Engine,
  column: string,
  textOf: (name: string) => string,
): Guarded {
  const { literal } = engine;
  const overPairs = (body: string): string => `map_entries(${column}), ${PAIR} -> ${body}`;
  const pair = writePair(engine, `${PAIR}[1]`, `${PAIR}[2]`);
  const name = textOf(`${PAIR}[1]`);
  // The marks of utf16-order.ts, in Trino's own syntax.
  const marked = `replace(${name}, ${literal('\u{10ffff}')}, ${literal('\u{10ffff}\x01')})`;
  const place = `regexp_replace(${marked}, ${literal('[\ue000-\uffff]')}, ${literal('\u{10ffff}$0')})`;
  const sorted = `array_sort(transform(${overPairs(`ROW(${place}, ${pair.text})`)}))`;
  return writeMap(engine, {
    size: `cardinality(${column})`,
    distinctNames: `cardinality(array_distinct(map_keys(${column})))`,
    allFit: `all_match(${overPairs(pair.fits)})`,
    loneNameMatches: (pattern) => `any_match(${overPairs(`regexp_like(${name}, ${pattern})`)})`,
    members: `array_join(transform(${sorted}, ${PAIR} -> ${PAIR}[2]), ',')`,
  });
}
