import { Fault, limitFault } from '../fault.js';
import { MAX_DEPTH } from '../limits.js';
import { contentsOf, isCollection } from './collection.js';
import { type MapChildren, type Tag, type TagWriter, writeTag } from './tag.js';

type Pair = [key: unknown, value: unknown];

function equalKeys(): Fault {
  return new Fault('DUPLICATE_NAME', 'this Map has two keys of equal value. Keep one of them.');
}

function mapOfPairs(pairs: Pair[]): Map<unknown, unknown> {
  const map = new Map(pairs);
  if (map.size !== pairs.length) throw equalKeys();
  return map;
}

/** Visits each entry that is part of the key. Its step in a path is its key or else its index. */
function forEachEntry(
  map: Map<unknown, unknown>,
  visit: (key: unknown, value: unknown, step: string | number) => void,
): void {
  let index = 0;
  for (const [key, value] of contentsOf(map)) {
    if (value !== undefined) visit(key, value, typeof key === 'string' ? key : index);
    index++;
  }
}

export const mapTag: Tag<Map<unknown, unknown>> = {
  name: '$:map',
  expected: 'an array of [key, value] pairs',
  matches: (value) => isCollection(value, 'Map'),
  read: (content) =>
    Array.isArray(content) && content.every((pair) => Array.isArray(pair) && pair.length === 2)
      ? mapOfPairs(content)
      : undefined,
};

// The entries are first written in the order in which they come, so that they count toward the
// size limit at once. The sorted text then overwrites them.
export const writeMap: TagWriter<Map<unknown, unknown>> = (out, start, map, depth, writeChild) => {
  const texts = new Map<string, string>();
  let at = start;
  forEachEntry(map, (key, value, step) => {
    try {
      if (depth + 2 >= MAX_DEPTH) throw limitFault('TOO_DEEP');
      const middle = writeChild(out, at, key, depth + 3);
      const end = writeChild(out, middle, value, depth + 3);
      const name = out.read(at, middle);
      if (texts.has(name)) throw equalKeys();
      texts.set(name, out.read(middle, end));
      at = end;
    } catch (thrown) {
      throw Fault.addStep(thrown, map, step);
    }
  });
  const pairs = [...texts.keys()].sort().map((name) => `[${name},${texts.get(name)}]`);
  return writeTag(out, start, mapTag, `[${pairs.join()}]`, depth + 1);
};

export const mapEntries: MapChildren<Map<unknown, unknown>> = (map, change) => {
  const pairs: Pair[] = [];
  forEachEntry(map, (key, value, step) => pairs.push([change(key, step), change(value, step)]));
  return mapOfPairs(pairs);
};
