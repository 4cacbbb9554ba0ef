// What the engines share whose pairs are a map of strings.
import type { Engine, Guarded } from '../engine.js';

/** The parameter of every lambda. ClickHouse cannot create a table with a column of the same name. */
export const PAIR = 'canonkey_pair';

/** One pair of a map, whose value may be NULL. */
export function writePair(engine: Engine, name: string, value: string): Guarded {
  const [nameText, valueText] = [name, value].map((part) => engine.values.string(part, {}));
  const isNull = engine.isNull(value);
  return {
    fits: `${nameText.fits} AND (${isNull} OR ${valueText.fits})`,
    text: engine.concat([
      nameText.text,
      "':'",
      `CASE WHEN ${isNull} THEN 'null' ELSE ${valueText.text} END`,
    ]),
  };
}

interface MapParts {
  /** The count of its pairs. */
  readonly size: string;
  /** The count of its names that differ in their bytes. */
  readonly distinctNames: string;
  /** True if `writePair` fits every pair. */
  readonly allFit: string;
  /** For a map of one pair: true if its name matches the regular expression in the literal `pattern`. */
  loneNameMatches(pattern: string): string;
  /** The texts of its pairs in the order of format 1, with commas between them. */
  readonly members: string;
}

export function writeMap({ concat, literal }: Engine, map: MapParts): Guarded {
  // A lone name that looks like a tag gets one more `$`. So `start` writes the first quote.
  const looksLikeTag = `${map.size} = 1 AND ${map.loneNameMatches(literal('^[$]+:'))}`;
  const start = `CASE WHEN ${map.size} = 0 THEN '{' WHEN ${looksLikeTag} THEN ${literal('{"$')} ELSE '{"' END`;
  return {
    fits: `${map.allFit} AND ${map.distinctNames} = ${map.size}`,
    text: concat([start, `substr(${map.members}, 2)`, "'}'"]),
    expected: 'a map of Unicode strings that repeats no name',
  };
}
