// Most schemas drop the members that they do not know, which would make two keys one. The rule:
// each member of the input must be in the output, in the same place. In an instance, a Set, a Map
// or an array that the schema has rebuilt, it is enough that the schema does not ignore the member.
import { isRecord } from '../../canonical/classify.js';
import { type Members, setMember } from '../../canonical/members.js';
import { describe, type Path } from '../../errors.js';
import {
  type AbsentMember,
  absentMembers,
  mapItems,
  type Place,
  pathOf,
} from './absent-members.js';

/** What the search needs to know of a schema. */
export interface SchemaTraits {
  /** Whether it drops the items past the end of a tuple, as valibot does. */
  readonly cutsTuples: boolean;
  /** Whether it accepts this other input and makes the same key of it. */
  givesSameKey(input: unknown): boolean;
}

/** Each name takes up to two runs of the schema, and the input decides how many names there are. */
const MAX_TRIED_NAMES = 4;

function groupsOf(members: AbsentMember[], keyOf: (member: AbsentMember) => unknown) {
  const groups = new Map<unknown, AbsentMember[]>();
  for (const member of members) {
    const key = keyOf(member);
    if (!groups.get(key)?.push(member)) groups.set(key, [member]);
  }
  return [...groups.values()];
}

/** Makes a member give what `read` makes of its value. A Proxy would not do, because arktype copies descriptors. */
function watch(holder: object, name: string, read: (value: unknown) => unknown): void {
  const value = (holder as Members)[name];
  Object.defineProperty(holder, name, {
    get: () => read(value),
    set(other) {
      Object.defineProperty(this, name, { value: other, writable: true });
    },
  });
}

type Reader = (value: unknown, member: AbsentMember) => unknown;

/** A copy of the input, in which `read` gives the values of these members. */
function watchedInput(members: AbsentMember[], read: Reader): unknown {
  // Only the objects on the way to these members are copied.
  const plans = new Map<Place | undefined, { inner: Place[]; watched: AbsentMember[] }>();
  const planOf = (place: Place | undefined) => {
    const plan = plans.get(place) ?? { inner: [], watched: [] };
    if (place && !plans.has(place)) planOf(place.parent).inner.push(place);
    plans.set(place, plan);
    return plan;
  };
  for (const member of members) planOf(member.holder).watched.push(member);

  const copyOf = (place: Place): unknown => {
    const { inner, watched } = planOf(place);
    const values = place.children.map(([, value]) => value);
    for (const child of inner) values[child.index] = copyOf(child);
    const nameAt = (index: number) => String(place.children[index][0]);
    let copy: object = {};
    // A collection that came out as an object is tried as a plain one, which its own schema rejects.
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

/** The innermost class whose instance becomes a plain object in the copy that watches `place`. */
function copiedClass(place: Place | undefined, isWatched = true): string | undefined {
  if (!place) return undefined;
  const keepsType = isRecord(place.original) || (place.hasItems && !isWatched);
  return keepsType ? copiedClass(place.parent, false) : describe(place.original);
}

function otherValue(value: unknown): unknown {
  if (typeof value === 'string') return `${value}0`;
  if (typeof value === 'number') return value + 1;
  return typeof value === 'boolean' ? !value : {};
}

/** The first of `members` that the schema ignores. */
function firstIgnored(members: AbsentMember[], schema: SchemaTraits): AbsentMember | undefined {
  const unread = new Set(members);
  const note: Reader = (value, member) => {
    unread.delete(member);
    return value;
  };
  // Comparing the keys also reads what the schema has passed on without a look.
  if (!schema.givesSameKey(watchedInput(members, note))) {
    // The schema needs the real instance, so a transform converts it, and may use any new name.
    return members.find(({ change }) => change === 'shrunk');
  }
  if (unread.size > 0) return [...unread][0];
  // A spread reads every member. The schema then shows that it ignores a name by accepting both a
  // value that no field takes and another of the same type.
  const placed = members.filter(({ change }) => change !== 'moved');
  const byName = groupsOf(placed, ({ holder, index }) => holder.children[index][0]);
  const isIgnored = (named: AbsentMember[]) =>
    [() => NaN, otherValue].every((read) => schema.givesSameKey(watchedInput(named, read)));
  return byName.slice(-MAX_TRIED_NAMES).find(isIgnored)?.[0];
}

/** The path of a member of `input` that does not count in `output`. */
export function droppedMember(
  input: Members,
  output: Members,
  schema: SchemaTraits,
): Path | undefined {
  const absent = absentMembers(input, output, schema.cutsTuples);
  if (absent.length === 0) return undefined;
  const lost = absent.find(({ holder }) => !holder.container?.isRebuilt);
  if (lost) return pathOf(lost);
  // Each class is tried alone, so that one that needs its real instances hides nothing else.
  for (const members of groupsOf(absent, ({ holder }) => copiedClass(holder))) {
    const dropped = firstIgnored(members, schema);
    if (dropped) return pathOf(dropped);
  }
  return undefined;
}
