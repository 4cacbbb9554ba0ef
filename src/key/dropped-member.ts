// Most schemas drop the members that they do not know, which would make two keys one. This compares
// a schema's input with its output to find such a member, at any depth.
import { classify, isRecord } from '../canonical/classify.js';
import { Fault, symbolFault } from '../canonical/fault.js';
import { MAX_DEPTH } from '../canonical/limits.js';
import { isObject, type Members, symbolMember } from '../canonical/members.js';
import { finalValue } from '../canonical/stand-ins.js';
import { type Path, unlessRejected } from '../errors.js';
import { canonicalize } from './functions.js';

/** What the search needs to know of a schema. */
export interface SchemaTraits {
  /** Whether it drops the items past the end of a tuple, as valibot does. */
  readonly cutsTuples: boolean;
  /** Whether it makes the same key of this other input, or `undefined` if it rejects that. */
  givesSameKey(input: unknown): boolean | undefined;
}

type Step = string | number | undefined;
type Child = [Step, unknown];
type Children = Map<Step, unknown>;

/** An object of the input, and the way to it. */
interface Place {
  readonly original: object;
  /** What the object stands for, if it is a key or has a `toJSON`. Otherwise the object itself. */
  readonly input: object;
  readonly parent: Place | undefined;
  readonly path: Path;
  readonly depth: number;
  /** Whether only plain objects and arrays lead here. A member may not be renamed there. */
  readonly isPlain: boolean;
  readonly schema: SchemaTraits;
}

/** A copy of an array or of a tagged type with its children changed, or else `undefined`. */
function mapItems(value: object, change: (child: unknown, step: Step) => unknown): unknown {
  if (Array.isArray(value)) return Array.from(value, change);
  const kind = classify(value);
  try {
    return typeof kind === 'object' ? kind.mapChildren?.(value, change) : undefined;
  } catch (thrown) {
    // If this value is in the output too, the writer reports it with its path.
    if (thrown instanceof Fault) return undefined;
    throw thrown;
  }
}

function itemsOf(value: object): Child[] | undefined {
  const items: Child[] = [];
  return mapItems(value, (item, step) => items.push([step, item])) ? items : undefined;
}

/** The members of an object or of a Map by name, or the items of an array or Set by index. */
function childrenByStep(value: object): Children {
  const items = itemsOf(value);
  return new Map(items?.[0]?.[0] === undefined ? Object.entries(value) : items);
}

/** A copy of the whole input that has `replacement` at `place`. */
function inputWith({ original, parent }: Place, replacement: unknown): unknown {
  if (!parent) return replacement;
  const swap = (child: unknown) => (child === original ? replacement : child);
  const members = () => Object.entries(parent.input).map(([name, child]) => [name, swap(child)]);
  return inputWith(parent, mapItems(parent.input, swap) ?? Object.fromEntries(members()));
}

/** Another value of the same type, or `undefined` if none is easy to make. */
function otherScalar(value: unknown): unknown {
  if (typeof value === 'string') return `${value}0`;
  if (typeof value === 'number') return value + 1;
  return typeof value === 'boolean' ? !value : undefined;
}

/**
 * The first of the `missing` members that does not count in the key under another name. A transform
 * may have made `{ amount }` of a `Money`, or a getter `id` may read the field `_id`.
 */
function firstLost(place: Place, missing: Step[], given: Children, made: Children): Step {
  if (place.isPlain) return missing[0];
  const added = [...made.keys()].filter((name) => !given.has(name)) as string[];
  const source = place.original as Members;
  const getters = added.filter((name) => name in source).map((name) => [name, source[name]]);
  // A new name may also be a default. So the schema is tried on a plain copy, in which one member
  // has another value or is left out.
  const isSameWith = (step?: Step, other?: unknown) => {
    const members = new Map(given);
    if (other === undefined) members.delete(step);
    else members.set(step, other);
    const copy = Object.fromEntries([...members, ...getters]);
    return place.schema.givesSameKey(inputWith(place, copy));
  };
  // If even a whole copy will not do, a transform converts this type. If it gives new names, it
  // decides what counts.
  if (!isSameWith()) return added.length === 0 ? missing[0] : undefined;
  return missing.find((step) => {
    const value = given.get(step);
    if (getters.some(([, read]) => read === value)) return false;
    if (added.length > 0 && !isSameWith(step)) return false;
    // It may still be joined to another member, or be renamed and equal to its own default.
    const other = otherScalar(value);
    return other === undefined || isSameWith(step, other) !== false;
  });
}

function searchMembers(place: Place, output: object): Path | undefined {
  const isInstance = !isRecord(place.input);
  const symbol = isInstance ? undefined : symbolMember(place.input);
  if (symbol !== undefined) throw symbolFault(symbol).toError();
  const given = childrenByStep(place.input);
  const made = childrenByStep(output);
  const missing: Step[] = [];
  for (const [step, value] of given) {
    if (value === undefined || (isInstance && typeof value === 'function')) continue;
    if (made.get(step) === undefined) missing.push(step);
    const dropped = searchChild(place, step, value, made.get(step));
    if (dropped) return dropped;
  }
  const lost = missing.length > 0 ? firstLost(place, missing, given, made) : undefined;
  return lost === undefined ? undefined : [...place.path, lost];
}

/** Pairs the children by their order, which schemas keep. */
function searchItems(place: Place, given: Child[], made: Child[]): Path | undefined {
  // A Set gets smaller when a transform makes two scalars equal. Its objects still pair up.
  if (given.length !== made.length) {
    [given, made] = [given, made].map((items) => items.filter(([, item]) => isObject(item)));
  }
  let texts: Set<string> | undefined;
  for (const [index, [step, item]] of given.entries()) {
    const dropped = searchChild(place, step, item, made[index]?.[1]);
    if (!dropped) continue;
    // A transform may have put the item, whole, in another place.
    texts ??= new Set(made.map(([, other]) => unlessRejected(() => canonicalize(other)) ?? ''));
    if (!unlessRejected(() => texts?.has(canonicalize(item)))) return dropped;
  }
  return undefined;
}

function searchArrays(place: Place, input: unknown[], output: unknown[]): Path | undefined {
  for (let index = 0; index < input.length; index++) {
    const dropped = searchChild(place, index, input[index], output[index]);
    if (dropped) return dropped;
  }
  if (!place.schema.cutsTuples) return undefined;
  const cut = input.findIndex((item, index) => index >= output.length && item !== undefined);
  // A transform may also make an array shorter, but only a tuple ignores any further item.
  const isTuple = cut >= 0 && place.schema.givesSameKey(inputWith(place, [...input, { cut }]));
  return isTuple ? [...place.path, cut] : undefined;
}

/** The object that a key or a `toJSON` stands for, or else `value` itself. */
function standIn(value: object): object {
  const [result] = finalValue(value);
  return isObject(result) ? result : value;
}

function searchChild(
  parent: Place,
  step: Step,
  original: unknown,
  made: unknown,
): Path | undefined {
  if (original === made || !isObject(original) || !isObject(made)) return undefined;
  if (parent.depth >= MAX_DEPTH) return undefined;
  const areArrays = Array.isArray(original) && Array.isArray(made);
  const arePlain = areArrays || (isRecord(original) && isRecord(made));
  const place: Place = {
    original,
    input: arePlain ? original : standIn(original),
    parent,
    path: step === undefined ? parent.path : [...parent.path, step],
    depth: parent.depth + 1,
    isPlain: parent.isPlain && arePlain,
    schema: parent.schema,
  };
  if (areArrays) return searchArrays(place, original, made);
  if (arePlain) return searchMembers(place, made);
  const output = standIn(made);
  const [givenItems, madeItems] = [itemsOf(place.input), itemsOf(output)];
  if (givenItems && madeItems) return searchItems(place, givenItems, madeItems);
  const hasNames = isRecord(output) || typeof madeItems?.[0]?.[0] === 'string';
  return hasNames ? searchMembers(place, output) : undefined;
}

/** The path of a member that `input` has and `output` lacks. */
export function droppedMember(
  input: Members,
  output: Members,
  schema: SchemaTraits,
): Path | undefined {
  if (input === output) return undefined;
  const top = {
    original: input,
    input,
    parent: undefined,
    path: [],
    depth: 1,
    isPlain: true,
    schema,
  };
  return searchMembers(top, output);
}
