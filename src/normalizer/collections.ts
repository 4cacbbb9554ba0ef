// Copies arrays, Sets and Maps.
import { Fault } from '../canonical/fault.js';
import { contentsOf } from '../canonical/tags/collection.js';
import { mapTag } from '../canonical/tags/map.js';
import { asText, withWrittenValue } from '../canonical/write/scratch.js';
import { unlessRejected } from '../errors.js';
import { copyBuiltIn, reserved } from './built-ins.js';
import type { ChildCopier } from './child-copier.js';
import type { PathNode } from './paths.js';
import type { SizeBudget } from './size-budget.js';

/** Orders `[text, anything]` pairs by the UTF-16 code units of their texts. */
function byText([a]: [string, unknown], [b]: [string, unknown]): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** `start` is what the budget had spent before the items. Their texts replace that estimate. */
function sortByText(items: unknown[], budget: SizeBudget, start: number): unknown[] {
  const pairs: [string, unknown][] = [];
  budget.spent = start;
  for (const item of items) {
    const text = unlessRejected(() => withWrittenValue(item, asText));
    // The call that writes the key will throw for this item too, and it knows the whole path.
    if (text === undefined) return items;
    budget.spend(text.length);
    pairs.push([text, item]);
  }
  return pairs.sort(byText).map(([, item]) => item);
}

export function copyArray(
  copier: ChildCopier,
  items: readonly unknown[],
  node: PathNode | undefined,
  depth: number,
): unknown[] {
  const { budget } = copier;
  // Each item has a comma or a bracket after it. Counting them first stops a huge sparse array.
  let { length } = items;
  budget.spend(length);
  while (length > 0 && node?.child(length - 1)?.omit) length--;
  const start = budget.spent;
  // The length is set at once: after one `push`, V8 reserves room for 17 items, even for a pair.
  const copy = new Array<unknown>(length);
  let i = 0;
  try {
    for (; i < length; i++) {
      const child = node?.child(i);
      // An omitted item leaves a gap, so that the items after it keep their indexes.
      copy[i] = child?.omit
        ? copyBuiltIn(undefined, budget)
        : copier.copy(items[i], child, depth + 1);
    }
  } catch (thrown) {
    throw Fault.addStep(thrown, items, i);
  }
  return node?.unordered ? sortByText(copy, budget, start) : copy;
}

export function copySet(
  copier: ChildCopier,
  set: Set<unknown>,
  node: PathNode | undefined,
  depth: number,
): object {
  // A member of a Set has no name, so only `*` leads to it.
  const child = node?.child(undefined);
  const members: unknown[] = [];
  copier.budget.allowRepeats();
  for (const member of child?.omit ? [] : contentsOf(set)) {
    try {
      members.push(copier.copy(member, child, depth + 2));
    } catch (thrown) {
      throw Fault.addStep(thrown, set, members.length);
    }
  }
  return node?.ordered ? reserved('OrderedSet', members, copier.budget) : new Set(members);
}

export function copyMap(
  copier: ChildCopier,
  map: Map<unknown, unknown>,
  node: PathNode | undefined,
  depth: number,
): unknown {
  const pairs: [unknown, unknown][] = [];
  let index = 0;
  for (const [key, value] of contentsOf(map)) {
    try {
      const child = node?.child(key);
      const copy = child?.omit ? undefined : copier.copyOptional(value, child, depth + 3);
      if (copy !== undefined) pairs.push([copier.copy(key, undefined, depth + 3), copy]);
    } catch (thrown) {
      throw Fault.addStep(thrown, map, typeof key === 'string' ? key : index);
    }
    index++;
  }
  // `convert` can make two keys equal. `new Map` would then drop an entry, where `read` throws.
  return node?.ordered ? reserved('OrderedMap', pairs, copier.budget) : mapTag.read(pairs);
}
