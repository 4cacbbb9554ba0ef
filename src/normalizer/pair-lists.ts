// Copies URLSearchParams, FormData and Headers. Each is a list of pairs in which a name can repeat.
import { Fault, proxyFault } from '../canonical/fault.js';
import { builtInName, type HasToJson, newMembers, setMember } from '../canonical/members.js';
import { reserved } from './built-ins.js';
import type { ChildCopier } from './child-copier.js';
import { copyArray } from './collections.js';
import type { PathNode } from './paths.js';

const PAIR_LIST_TYPES = ['URLSearchParams', 'FormData', 'Headers'] as const;

type PairListType = (typeof PAIR_LIST_TYPES)[number];
type PairList = Iterable<readonly [string, unknown]>;

export function pairListType(value: unknown): PairListType | undefined {
  if (typeof value !== 'object' || value === null || !(Symbol.iterator in value)) return undefined;
  const name = builtInName(value);
  // A polyfill, as in React Native, may have no toStringTag. Only then are the global classes
  // read, because Node loads its whole `fetch` on first use of one.
  if (name !== 'Object') return PAIR_LIST_TYPES.find((type) => type === name);
  return PAIR_LIST_TYPES.find((type) => globalThis[type] && value instanceof globalThis[type]);
}

/**
 * Whether the `toJSON` of `value` is the one that Bun adds to these classes. It is not used, because
 * it would give the key of a plain object, and another key than on other runtimes.
 */
export function hasRuntimeToJson(value: HasToJson): boolean {
  if (!(Symbol.iterator in value) || !/\[native code\]\s*\}$/.test(String(value.toJSON)))
    return false;
  const type = pairListType(value);
  return (
    type !== undefined && value.toJSON === Reflect.get(globalThis[type]?.prototype ?? {}, 'toJSON')
  );
}

function readPairs(list: PairList) {
  try {
    return [...list];
  } catch (error) {
    throw proxyFault(list, error);
  }
}

export function copyPairList(
  copier: ChildCopier,
  type: PairListType,
  list: PairList,
  node: PathNode | undefined,
  depth: number,
): object {
  const pairs = readPairs(list);
  const groups = new Map<string, unknown[]>();
  for (const [name, value] of pairs) {
    const values = groups.get(name);
    if (values === undefined) groups.set(name, [value]);
    else values.push(value);
  }
  const copies = newMembers();
  for (const [name, values] of groups) {
    const child = type === 'Headers' ? node?.childInAnyCase(name) : node?.child(name);
    if (child?.omit) continue;
    try {
      copier.budget.spend(name.length);
      setMember(copies, name, copyArray(copier, values, child, depth + 3));
    } catch (thrown) {
      throw Fault.addStep(thrown, list, name);
    }
  }
  // Headers are always listed by name, so they have no order to keep.
  if (!node?.ordered || type === 'Headers') return reserved(type, copies, copier.budget);
  // Each name keeps its places in the list, and its copied values fill them in turn.
  const unused = new Map(
    Object.entries(copies).map(([name, all]) => [name, (all as unknown[]).values()]),
  );
  const ordered = pairs.flatMap(([name]) => {
    const next = unused.get(name)?.next();
    return next === undefined || next.done ? [] : [[name, next.value]];
  });
  return reserved(`Ordered${type}`, ordered, copier.budget);
}
