import { bigintTag, writeBigint } from './bigint.js';
import { bytesTag, writeBytes } from './bytes.js';
import { dateTag, isSameDate, writeDate } from './date.js';
import { mapEntries, mapTag, writeMap } from './map.js';
import { mapSet, setTag, writeSet } from './set.js';
import type { MapChildren, Tag, TagWriter } from './tag.js';
import { mapTagged, taggedTag, writeTagged } from './tagged.js';

/** Every tagged type. A value has the first one that matches. The quickest tests come first. */
export const TAGS: readonly Tag[] = [bigintTag, taggedTag, dateTag, bytesTag, setTag, mapTag];

/** The writers of TAGS, in the same order. */
const WRITERS: readonly TagWriter<never>[] = [
  writeBigint,
  writeTagged,
  writeDate,
  writeBytes,
  writeSet,
  writeMap,
];

export function writerOf(tag: Tag): TagWriter {
  return WRITERS[TAGS.indexOf(tag)] as TagWriter;
}

/** The types that have children. They are listed apart, so that a bundle that only writes drops them. */
const CHILD_MAPPERS = /* @__PURE__ */ new Map<Tag, unknown>([
  [taggedTag, mapTagged],
  [setTag, mapSet],
  [mapTag, mapEntries],
]);

/** How to copy a value of this type, or `undefined` if it has no children. */
export function childMapperOf(tag: Tag): MapChildren | undefined {
  return CHILD_MAPPERS.get(tag) as MapChildren | undefined;
}

/** For some types, a faster way than comparing texts. It is false if either value cannot be written. */
export function comparerOf(tag: Tag): ((a: unknown, b: unknown) => boolean) | undefined {
  if (tag === dateTag) return isSameDate as never;
  return tag === bigintTag ? Object.is : undefined;
}
