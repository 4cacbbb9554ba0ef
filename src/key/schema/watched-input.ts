// Copies a schema's input, so that the search can see or change what the schema reads from it.
import { isRecord } from '../../canonical/classify.js';
import { type Members, setMember } from '../../canonical/members.js';
import { describe } from '../../errors.js';
import { type AbsentMember, mapItems, type WalkedValue } from './absent-members.js';

/** Turns a member into a getter that calls `read`. A Proxy would not do: arktype copies descriptors. */
function watch(holder: object, name: string, read: (value: unknown) => unknown): void {
  const value = (holder as Members)[name];
  Object.defineProperty(holder, name, {
    get: () => read(value),
    set(other) {
      Object.defineProperty(this, name, { value: other, writable: true });
    },
  });
}

export type Reader = (value: unknown, member: AbsentMember) => unknown;

/** A copy of the input, in which `read` gives the values of these members. */
export function watchedInput(members: AbsentMember[], read: Reader): unknown {
  // Only the objects on the way to these members are copied.
  const plans = new Map<
    WalkedValue | undefined,
    { inner: WalkedValue[]; watched: AbsentMember[] }
  >();
  const planOf = (place: WalkedValue | undefined) => {
    const plan = plans.get(place) ?? { inner: [], watched: [] };
    if (place && !plans.has(place)) planOf(place.parent).inner.push(place);
    plans.set(place, plan);
    return plan;
  };
  for (const member of members) planOf(member.holder).watched.push(member);

  const copyOf = (place: WalkedValue): unknown => {
    const { inner, watched } = planOf(place);
    const values = [...place.children];
    for (const child of inner) values[child.index] = copyOf(child);
    const nameAt = (index: number) => String(place.steps[index]);
    let copy: object = {};
    // A Set or Map that the schema turned into an object is copied as a plain object. A schema that
    // really takes a Set or Map then rejects the copy, which shows that a transform converts it.
    if (place.hasItems && watched.every(({ change }) => change === 'moved')) {
      let index = 0;
      copy = mapItems(place.value, () => values[index++]) as object;
    } else {
      for (const [index, value] of values.entries())
        setMember(copy as Members, nameAt(index), value);
    }
    for (const member of watched) {
      watch(copy, nameAt(member.index), (value) => read(value, member));
    }
    return copy;
  };
  return copyOf(planOf(undefined).inner[0]);
}

/** The copy has plain objects in place of instances. This names the innermost such class at `place`. */
export function copiedClass(place: WalkedValue | undefined, isWatched = true): string | undefined {
  if (!place) return undefined;
  const keepsType = isRecord(place.original) || (place.hasItems && !isWatched);
  return keepsType ? copiedClass(place.parent, false) : describe(place.original);
}
