import { bigintTag } from './bigint.js';
import { bytesTag } from './bytes.js';
import { dateTag } from './date.js';
import { mapTag } from './map.js';
import { setTag } from './set.js';
import type { Tag } from './tag.js';
import { taggedTag } from './tagged.js';

/** Every tagged type. A value has the first one that matches. The quickest tests come first. */
export const TAGS: readonly Tag[] = [bigintTag, taggedTag, dateTag, bytesTag, setTag, mapTag];
