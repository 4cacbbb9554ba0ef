// DuckDB 1 and 2 spell a lambda differently, so this uses list comprehensions, which both have.

import type { ObjectWriter } from '../engine.js';
import { PAIR, writeMap, writePair } from './maps.js';
import { utf16Order } from './utf16-order.js';

export const duckdbObject: ObjectWriter = (engine, column) => {
  const part = (name: string): string => `struct_extract(${PAIR}, '${name}')`;
  const overPairs = (body: string): string => `[${body} FOR ${PAIR} IN map_entries(${column})]`;
  const pair = writePair(engine, part('key'), part('value'));
  // Names are compared as bytes, which have no collation.
  const name = `CAST(${part('key')} AS varchar)`;
  const sortable = `{'place': encode(${utf16Order(name)}), 'member': ${pair.text}}`;
  const sorted = `list_sort(${overPairs(sortable)}, 'ASC')`;
  return writeMap(engine, {
    size: `cardinality(${column})`,
    distinctNames: `list_unique(${overPairs(`encode(${name})`)})`,
    allFit: `NOT list_contains(${overPairs(pair.fits)}, false)`,
    loneNameMatches: (pattern) =>
      `regexp_matches(CAST(map_keys(${column})[1] AS varchar), ${pattern})`,
    members: `array_to_string([${part('member')} FOR ${PAIR} IN ${sorted}], ',')`,
  });
};
