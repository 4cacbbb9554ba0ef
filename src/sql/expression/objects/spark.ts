import type { ObjectWriter } from '../engine.js';
import { PAIR, writeMap, writePair } from './maps.js';

/** The way through bytes drops a collation. */
const plain = (text: string): string => `CAST(CAST(${text} AS binary) AS string)`;

export const sparkObject: ObjectWriter = (engine, column) => {
  const overPairs = (body: string): string => `map_entries(${column}), ${PAIR} -> ${body}`;
  const pair = writePair(engine, `${PAIR}.key`, `${PAIR}.value`);
  const name = plain(`${PAIR}.key`);
  const sortable = `named_struct('place', encode(${name}, 'UTF-16BE'), 'member', ${pair.text})`;
  return writeMap(engine, {
    size: `size(${column})`,
    // A map from a file or from from_json can repeat a name.
    distinctNames: `size(array_distinct(transform(${overPairs(name)})))`,
    allFit: `forall(${overPairs(pair.fits)})`,
    loneNameMatches: (pattern) => `exists(${overPairs(`${name} RLIKE ${pattern}`)})`,
    members: `array_join(sort_array(transform(${overPairs(sortable)})).member, ',')`,
  });
};
