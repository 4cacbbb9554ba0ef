import { Fault, limitFault } from '../fault.js';
import { MAX_BYTES, MAX_DEPTH } from '../limits.js';
import { contentsOf, isCollection } from './collection.js';
import { type MapChildren, type Tag, type TagWriter, writeTag } from './tag.js';

export const setTag: Tag<Set<unknown>> = {
  name: '$:set',
  expected: 'an array',
  matches: (value) => isCollection(value, 'Set'),
  read: (content) => (Array.isArray(content) ? new Set(content) : undefined),
};

// The members are first written in the order in which they come, so that they count toward the
// size limit at once. The sorted text then overwrites them.
export const writeSet: TagWriter<Set<unknown>> = (out, start, set, depth, writeChild) => {
  if (depth + 1 >= MAX_DEPTH) throw limitFault('TOO_DEEP');
  const texts = new Set<string>();
  let at = start;
  let index = 0;
  for (const member of contentsOf(set)) {
    try {
      const end = writeChild(out, at, member, depth + 2);
      const countBefore = texts.size;
      texts.add(out.read(at, end));
      if (texts.size > countBefore) at = end;
      else out.dropped += end - at;
      // Equal members inside equal members make little text, but the work could be endless.
      if (out.dropped > MAX_BYTES) throw limitFault('TOO_LARGE');
    } catch (thrown) {
      throw Fault.addStep(thrown, set, index);
    }
    index++;
  }
  return writeTag(out, start, setTag, `[${[...texts].sort().join()}]`, depth + 1);
};

export const mapSet: MapChildren<Set<unknown>> = (set, change) =>
  new Set(Array.from(contentsOf(set), change));
