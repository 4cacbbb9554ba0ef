// Most schemas drop the members that they do not know, which would make two keys one. The rule:
// each member of the input must be in the output, in the same place. In an instance, a Set, a Map
// or an array that the schema has rebuilt, it is enough that the schema does not ignore the member.
// To see that, the schema runs again on copies of the input.
//
// Around a transform this search cannot be exact, so it takes no more special cases. Its answer must
// not depend on the order of the input's members, and it must need little more memory than the key.
import type { Members } from '../../canonical/members.js';
import type { Path } from '../../errors.js';
import {
  type AbsentMember,
  type AbsentVisitor,
  pathOf,
  visitAbsentMembers,
} from './absent-members.js';
import { copiedClass, type Reader, watchedInput } from './watched-input.js';

/** What the search needs to know of a schema. */
export interface SchemaTraits {
  /** Whether it drops the items past the end of a tuple, as valibot does. */
  readonly cutsTuples: boolean;
  /** Whether it accepts this other input and makes the same key of it. */
  givesSameKey(input: unknown): boolean;
}

/** Each name takes a run of the schema, and the input decides how many names there are. */
const MAX_TRIED_NAMES = 32;
/** A watched member takes about a kilobyte, so those of a large input are tried in batches. */
const MIN_BATCH_SIZE = 5000;
/** Each batch takes a run of the schema on the whole input. */
const MAX_BATCHES = 16;

const nameOf = ({ holder, index }: AbsentMember): string => String(holder.steps[index]);

function groupsOf<Key>(members: AbsentMember[], keyOf: (member: AbsentMember) => Key) {
  const groups = new Map<Key, AbsentMember[]>();
  for (const member of members) {
    const key = keyOf(member);
    if (!groups.get(key)?.push(member)) groups.set(key, [member]);
  }
  return groups;
}

function otherValue(value: unknown): unknown {
  if (typeof value === 'string') return `${value}0`;
  if (typeof value === 'number') return value + 1;
  return typeof value === 'boolean' ? !value : {};
}

/** Runs the schema on copies of the input, to see whether it ignores an absent member. */
class Trials {
  /** A member that the schema does not read at all. One is enough to end the search. */
  unread: AbsentMember | undefined;
  /** By class and name: the first such member while the schema ignores them all, and else `null`. */
  readonly #ignored = new Map<string, AbsentMember | null>();
  readonly #schema: SchemaTraits;
  readonly #names: ReadonlySet<string>;

  constructor(schema: SchemaTraits, names: Iterable<string>) {
    this.#schema = schema;
    // Sorted, so that the choice does not depend on the order of the members.
    this.#names = new Set([...names].sort().slice(0, MAX_TRIED_NAMES));
  }

  /** The member that the schema ignores. Ask for it after the last batch. */
  get dropped(): AbsentMember | undefined {
    return this.unread ?? [...this.#ignored.values()].find(Boolean) ?? undefined;
  }

  run(batch: AbsentMember[]): void {
    // Each class is tried alone, so that one that needs its real instances hides nothing else.
    for (const [type, members] of groupsOf(batch, ({ holder }) => copiedClass(holder))) {
      if (!this.unread) this.#tryClass(type, members);
    }
  }

  #tryClass(type: string | undefined, members: AbsentMember[]): void {
    const unread = new Set(members);
    const note: Reader = (value, member) => {
      unread.delete(member);
      return value;
    };
    // Comparing the keys also reads what the schema has passed on without a look.
    if (!this.#schema.givesSameKey(watchedInput(members, note))) {
      // The schema needs the real instance, so a transform converts it, and may use any new name.
      this.unread = members.find(({ change }) => change === 'shrunk');
      return;
    }
    [this.unread] = unread;
    if (this.unread) return;
    // A transform that spreads its input reads every member, so a read proves nothing there. The schema
    // is run twice more instead: with NaN under the name, and with another value of the same type.
    // If both runs give the same key, the schema ignores that name.
    const placed = members.filter(({ change }) => change !== 'moved');
    for (const [name, named] of groupsOf(placed, nameOf)) {
      const id = `${type}.${name}`;
      const earlier = this.#ignored.get(id);
      if (earlier === null || !this.#names.has(name)) continue;
      const isIgnored = [() => NaN, otherValue].every((read) =>
        this.#schema.givesSameKey(watchedInput(named, read)),
      );
      this.#ignored.set(id, isIgnored ? (earlier ?? named[0]) : null);
    }
  }
}

/** The path of a member of `input` that does not count in `output`. */
export function droppedMember(
  input: Members,
  output: Members,
  schema: SchemaTraits,
): Path | undefined {
  const walk = (visit: AbsentVisitor) =>
    visitAbsentMembers(input, output, schema.cutsTuples, visit);
  let count = 0;
  const batch: AbsentMember[] = [];
  const names = new Set<string>();
  // Most dropped members are never read, so a look at the first batch spares a long walk.
  const firstLook = new Trials(schema, []);
  const lost = walk((member) => {
    if (++count <= MIN_BATCH_SIZE) batch.push(member);
    else if (batch.length > 0) firstLook.run(batch.splice(0));
    if (member.change !== 'moved') names.add(nameOf(member));
    return firstLook.unread !== undefined;
  });
  const found = firstLook.unread ?? lost;
  if (found || count === 0) return found && pathOf(found);

  const trials = new Trials(schema, names);
  if (count > MIN_BATCH_SIZE) {
    const batchSize = Math.max(MIN_BATCH_SIZE, count / MAX_BATCHES);
    walk((member) => {
      if (batch.push(member) >= batchSize) trials.run(batch.splice(0));
      return trials.unread !== undefined;
    });
  }
  trials.run(batch);
  const { dropped } = trials;
  return dropped && pathOf(dropped);
}
