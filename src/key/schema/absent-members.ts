// Walks a schema's input beside its output, and finds the members that are not in their place.
// It keeps none of them, because a large input can have millions.
import { classify, isRecord } from '../../canonical/classify.js';
import { Fault, symbolFault } from '../../canonical/fault.js';
import { MAX_DEPTH } from '../../canonical/limits.js';
import { isObject, type Members, symbolMember } from '../../canonical/members.js';
import { finalValue } from '../../canonical/stand-ins.js';
import { childMapperOf } from '../../canonical/tags/index.js';
import type { ChildMapper } from '../../canonical/tags/tag.js';
import type { Path } from '../../errors.js';

/** A name or an index. The content of a tagged value has neither. */
type Step = string | number | undefined;

/** An object of the input, and the way to it. */
export interface WalkedValue {
  readonly original: object;
  /** What the object stands for, if it is a key or has a `toJSON`. Otherwise the object itself. */
  readonly value: object;
  /** Whether the children are the items of an array, Set, Map or tagged value, and not members. */
  hasItems: boolean;
  /** The step to each child, and the children themselves in the same order. */
  steps: Step[];
  children: unknown[];
  readonly parent: WalkedValue | undefined;
  /** Its position among the children of its parent. */
  readonly index: number;
  readonly depth: number;
  /**
   * One object for the outermost array, Set, Map or instance and all that is inside it. It is
   * rebuilt if the schema may have moved or renamed its parts, so that their places cannot be compared.
   */
  container: { isRebuilt: boolean } | undefined;
}

export interface AbsentMember {
  readonly holder: WalkedValue;
  readonly index: number;
  /** What became of the holder: it only lost members, it also has new names, or it has no place. */
  readonly change: 'shrunk' | 'renamed' | 'moved';
}

/** Is called for each absent member. It returns `true` to end the walk. */
export type AbsentVisitor = (member: AbsentMember) => unknown;

/** A copy of an array or of a tagged type with its children changed, or else `undefined`. */
export function mapItems(value: object, change: ChildMapper): unknown {
  if (Array.isArray(value)) return Array.from(value, change);
  const kind = classify(value);
  try {
    return typeof kind === 'object' ? childMapperOf(kind)?.(value, change) : undefined;
  } catch (thrown) {
    // If this value is in the output too, the writer reports it with its path.
    if (thrown instanceof Fault) return undefined;
    throw thrown;
  }
}

function standIn(value: object): object {
  const [result] = finalValue(value);
  return isObject(result) ? result : value;
}

/** Lists the members as the children. An instance's methods are left out, and bytes have no members. */
function listMembers(place: WalkedValue): void {
  const holder = place.value as Members;
  const names = ArrayBuffer.isView(holder) ? [] : Object.keys(holder);
  const fields = isRecord(place.value)
    ? names
    : names.filter((name) => typeof holder[name] !== 'function');
  place.hasItems = false;
  place.steps = fields;
  place.children = fields.map((name) => holder[name]);
}

function placeOf(original: object, parent: WalkedValue | undefined, index: number): WalkedValue {
  const value = standIn(original);
  const [steps, children]: [Step[], unknown[]] = [[], []];
  const hasItems = !!mapItems(value, (item, step) => steps.push(step) && children.push(item));
  const depth = (parent?.depth ?? 0) + 1;
  const container = parent?.container;
  const place = { original, value, hasItems, steps, children, parent, index, depth, container };
  if (!hasItems) listMembers(place);
  return place;
}

const childPlace = (parent: WalkedValue, index: number): WalkedValue =>
  placeOf(parent.children[index] as object, parent, index);

function childrenByStep({ steps, children }: WalkedValue): Map<Step, unknown> {
  const byStep = new Map<Step, unknown>();
  for (const [index, step] of steps.entries()) byStep.set(step, children[index]);
  return byStep;
}

export function pathOf({ holder, index }: Pick<AbsentMember, 'holder' | 'index'>): Path {
  const outer = holder.parent ? pathOf({ holder: holder.parent, index: holder.index }) : [];
  const step = holder.steps[index];
  return step === undefined ? outer : [...outer, step];
}

/** Calls `visit` for `top` and each object inside it, once. It returns whether to go inside. */
function visitAll(
  top: WalkedValue,
  visit: (place: WalkedValue) => boolean,
  seen: Set<unknown>,
): void {
  if (top.depth > MAX_DEPTH || !visit(top)) return;
  top.children.forEach((child, index) => {
    if (!isObject(child) || seen.has(child)) return;
    visitAll(childPlace(top, index), visit, seen.add(child));
  });
}

/** The names of the members of a value, at any depth. Its objects are added to `seen`. */
function namesIn(top: WalkedValue, seen: Set<unknown>): Set<unknown> {
  const names = new Set<unknown>();
  const addNames = ({ steps, children }: WalkedValue) => {
    steps.forEach((step, index) => {
      if (typeof step === 'string' && children[index] !== undefined) names.add(step);
    });
    return true;
  };
  visitAll(top, addNames, seen);
  return names;
}

/** Outside a rebuilt container, an absent member has no other place where it could be. */
const isLost = (member: AbsentMember | undefined): boolean =>
  member !== undefined && !member.holder.container?.isRebuilt;

class Comparison {
  /** The first lost member so far. A later item can still show that its container was rebuilt. */
  suspect: AbsentMember | undefined;
  #isDone = false;
  readonly #listsCutItems: boolean;
  readonly #visit: AbsentVisitor;

  constructor(listsCutItems: boolean, visit: AbsentVisitor) {
    this.#listsCutItems = listsCutItems;
    this.#visit = visit;
  }

  #found(member: AbsentMember): void {
    if (!isLost(this.suspect)) this.suspect = member;
    this.#isDone ||= this.#visit(member) === true;
  }

  compare(original: unknown, made: unknown, parent?: WalkedValue, index = 0): void {
    if (this.#isDone || original === made || !isObject(made)) return;
    if (!isObject(original)) {
      if (parent?.container && isRecord(made)) parent.container.isRebuilt = true;
      return;
    }
    const [input, output] = [placeOf(original, parent, index), placeOf(made, undefined, 0)];
    if (input.depth > MAX_DEPTH) return;
    if (Array.isArray(original) && Array.isArray(made)) input.container ??= { isRebuilt: false };
    else if (!isRecord(original) || !isRecord(made)) input.container = { isRebuilt: true };

    if (input.hasItems && output.hasItems) this.#compareItems(input, output);
    else if (isRecord(output.value) || output.steps.some((step) => typeof step === 'string')) {
      this.#compareMembers(input, output);
    } else this.#lookForMoved(input, output);
  }

  #compareItems(input: WalkedValue, output: WalkedValue): void {
    const isResized = input.children.length !== output.children.length;
    if (isResized && input.container) input.container.isRebuilt = true;
    const items = output.children;
    // If the lengths differ, only the objects are paired: a filter may have removed just scalars.
    const partners = (isResized ? items.filter(isObject) : items).values();
    const moved: number[] = [];
    input.children.forEach((item, index) => {
      if (!isResized || isObject(item)) {
        const partner = partners.next();
        if (partner.done) moved.push(index);
        else this.compare(item, partner.value, input, index);
      }
      const isCut = index >= output.children.length && item !== undefined;
      if (isCut && this.#listsCutItems && Array.isArray(input.value)) {
        this.#found({ holder: input, index, change: 'moved' });
      }
    });
    this.#lookForMoved(input, output, moved);
  }

  #compareMembers(input: WalkedValue, output: WalkedValue): void {
    const symbol = isRecord(input.value) ? symbolMember(input.value) : undefined;
    if (symbol !== undefined) throw symbolFault(symbol).toError();
    // A schema of objects sees a tagged value as an instance with the fields `type` and `value`.
    if (input.hasItems && input.steps.includes(undefined)) listMembers(input);
    const [given, made] = [childrenByStep(input), childrenByStep(output)];
    const added = [...made.keys()].filter(
      (name) => given.get(name) === undefined && made.get(name) !== undefined,
    ) as string[];
    if (added.length > 0 && input.container) input.container.isRebuilt = true;
    // A getter `id` of an instance may stand for its field `_id`.
    const { steps, children } = input;
    const getters = (input.hasItems || isRecord(input.original) ? [] : added)
      .map((name) => [name, (input.original as Members)[name]] as const)
      .filter(([, value]) => value !== undefined);
    const read = new Set(getters.map(([, value]) => value));
    if (getters.length > 0) {
      input.steps = [...steps, ...getters.map(([name]) => name)];
      input.children = [...children, ...getters.map(([, value]) => value)];
    }
    const moved: number[] = [];
    children.forEach((value, index) => {
      const partner = made.get(steps[index]);
      if (partner !== undefined) this.compare(value, partner, input, index);
      else if (value !== undefined && !read.has(value)) {
        this.#found({ holder: input, index, change: added.length > 0 ? 'renamed' : 'shrunk' });
        if (isObject(value)) moved.push(index);
      }
    });
    this.#lookForMoved(input, output, moved);
  }

  /**
   * A transform may move an object, as from `user` to `owner`, and the walk then finds no partner for
   * it in `output`. Such an object is recognised by its names: if `output` has one of them at any
   * depth, each of the others must be there too, or it was dropped. `moved` has the indexes of the
   * children of `input` that have no partner. If it is not given, `input` itself has none.
   */
  #lookForMoved(input: WalkedValue, output: WalkedValue, moved?: number[]): void {
    if (this.#isDone || moved?.length === 0) return;
    const kept = new Set<unknown>([output.original]);
    const names = namesIn(output, kept);
    // A schema that hands on the objects themselves takes nothing out of them.
    if (input.children.some((child) => kept.has(child))) return;
    const check = (holder: WalkedValue) => {
      if (holder.hasItems) return true;
      if (!holder.steps.some((name) => names.has(name))) return isRecord(holder.value);
      holder.steps.forEach((name, index) => {
        if (holder.children[index] === undefined || names.has(name)) return;
        this.#found({ holder, index, change: 'moved' });
      });
      return true;
    };
    const seen = new Set<object>();
    if (!moved) visitAll(input, check, seen);
    else for (const index of moved) visitAll(childPlace(input, index), check, seen);
  }
}

/** A quick test for the usual case: plain data, all of whose members are in the output. */
function isIntact(input: unknown, output: unknown, depth: number): boolean {
  if (input === output || !isObject(input)) return input === undefined || output !== undefined;
  if (depth > MAX_DEPTH) return false;
  if (Array.isArray(input) && Array.isArray(output)) {
    return input.every((item, index) => isIntact(item, output[index], depth + 1));
  }
  if (!isRecord(input) || !isRecord(output) || symbolMember(input)) return false;
  return Object.keys(input).every(
    (name) => Object.hasOwn(output, name) && isIntact(input[name], output[name], depth + 1),
  );
}

/**
 * Calls `visit` for each member of `input` that is not in the same place in `output`, and returns
 * the first that is certainly lost. With `listsCutItems`, the items past the end of a shortened
 * array count as members too.
 */
export function visitAbsentMembers(
  input: Members,
  output: Members,
  listsCutItems: boolean,
  visit: AbsentVisitor,
): AbsentMember | undefined {
  if (isIntact(input, output, 0)) return undefined;
  const comparison = new Comparison(listsCutItems, visit);
  comparison.compare(input, output);
  return isLost(comparison.suspect) ? comparison.suspect : undefined;
}
