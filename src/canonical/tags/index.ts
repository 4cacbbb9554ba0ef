import { bigintTag } from './bigint.js';
import { bytesTag } from './bytes.js';
import { dateTag } from './date.js';
import { mapEntries, mapTag } from './map.js';
import { mapSet, setTag } from './set.js';
import type { MapChildren, Tag } from './tag.js';
import { mapTagged, taggedTag } from './tagged.js';

/** Every tagged type. A value has the first one that matches. The quickest tests come first. */
export const TAGS: readonly Tag[] = [bigintTag, taggedTag, dateTag, bytesTag, setTag, mapTag];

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
