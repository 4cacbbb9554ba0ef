import type { ObjectWriter } from '../engine.js';
import { PAIR, writeMap, writePair } from './maps.js';

/**
 * Bytes that sort as the UTF-16 of `name` does, which has U+E000 to U+FFFF last. In UTF-8 only those
 * characters have the bytes EE and EF, and no character has a byte above F4.
 */
const sortBytes = (name: string): string =>
  `replace(replace(${name}, unhex('ee'), unhex('f5')), unhex('ef'), unhex('f6'))`;

export const clickhouseObject: ObjectWriter = (engine, column) => {
  const [name, value] = [`${PAIR}_name`, `${PAIR}_value`];
  const names = `arrayMap(${name} -> toString(${name}), mapKeys(${column}))`;
  const pair = writePair(engine, name, value);
  const overPairs = (body: string): string =>
    `(${name}, ${value}) -> ${body}, mapKeys(${column}), mapValues(${column})`;
  const texts = `arrayMap(${overPairs(pair.text)})`;
  const sorted = `arraySort((${PAIR}, ${name}) -> ${sortBytes(name)}, ${texts}, ${names})`;
  return writeMap(engine, {
    size: `length(${column})`,
    distinctNames: `arrayUniq(${names})`,
    allFit: `arrayAll(${overPairs(pair.fits)})`,
    loneNameMatches: (pattern) => `match(arrayElement(${names}, 1), ${pattern})`,
    members: `arrayStringConcat(${sorted}, ',')`,
  });
};
