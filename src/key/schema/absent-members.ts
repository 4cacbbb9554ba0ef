// Walks a schema's input beside its output, and lists the members that are not in their place.
import { classify, isRecord } from '../../canonical/classify.js';
import { Fault, symbolFault } from '../../canonical/fault.js';
import { MAX_DEPTH } from '../../canonical/limits.js';
import { isObject, type Members, symbolMember } from '../../canonical/members.js';
import { finalValue } from '../../canonical/stand-ins.js';
import { childMapperOf } from '../../canonical/tags/index.js';
import type { ChildMapper } from '../../canonical/tags/tag.js';
import type { Path } from '../../errors.js';

export type Child = [step: string | number | undefined, value: unknown];

/** An object of the input, and the way to it. */
export interface Place {
  readonly original: object;
  /** What the object stands for, if it is a key or has a `toJSON`. Otherwise the object itself. */
  readonly value: object;
  /** Whether the children are the items of an array, Set, Map or tagged value, and not members. */
  hasItems: boolean;
  children: Child[];
  readonly parent: Place | undefined;
  /** Its position among the children of its parent. */
  readonly index: number;
  readonly depth: number;
  /** Shared by all that is inside the outermost array, Set, Map or instance. */
  container: { isRebuilt: boolean } | undefined;
}

export interface AbsentMember {
  readonly holder: Place;
  readonly index: number;
  /** What became of the holder: it only lost members, it also has new names, or it has no place. */
  readonly change: 'shrunk' | 'renamed' | 'moved';
}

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

function itemsOf(value: object): Child[] | undefined {
  const items: Child[] = [];
  return mapItems(value, (item, step) => items.push([step, item])) ? items : undefined;
}

function standIn(value: object): object {
  const [result] = finalValue(value);
  return isObject(result) ? result : value;
}

/** The fields of an instance leave out its methods, and bytes have none. */
function namedChildren(value: object): Child[] {
  if (isRecord(value)) return Object.entries(value);
  if (ArrayBuffer.isView(value)) return [];
  return Object.entries(value).filter(([, member]) => typeof member !== 'function');
}

function placeOf(original: object, parent: Place | undefined, index: number): Place {
  const value = standIn(original);
  const items = itemsOf(value);
  const [children, depth] = [items ?? namedChildren(value), (parent?.depth ?? 0) + 1];
  const container = parent?.container;
  return { original, value, hasItems: !!items, children, parent, index, depth, container };
}

export function pathOf({ holder, index }: Pick<AbsentMember, 'holder' | 'index'>): Path {
  const outer = holder.parent ? pathOf({ holder: holder.parent, index: holder.index }) : [];
  const [step] = holder.children[index];
  return step === undefined ? outer : [...outer, step];
}

/** Calls `visit` for `top` and each object inside it, once. It returns whether to go inside. */
function visitAll(top: Place, visit: (place: Place) => boolean, seen: Set<unknown>): void {
  if (top.depth > MAX_DEPTH || !visit(top)) return;
  top.children.forEach(([, child], index) => {
    if (!isObject(child) || seen.has(child)) return;
    visitAll(placeOf(child, top, index), visit, seen.add(child));
  });
}

/** The names of the members of a value, at any depth. Its objects are added to `seen`. */
function namesIn(top: Place, seen: Set<unknown>): Set<unknown> {
  const names = new Set<unknown>();
  const addNames = ({ children }: Place) => {
    for (const [step, value] of children) {
      if (typeof step === 'string' && value !== undefined) names.add(step);
    }
    return true;
  };
  visitAll(top, addNames, seen);
  return names;
}

class Comparison {
  readonly absent: AbsentMember[] = [];
  readonly #listsCutItems: boolean;

  constructor(listsCutItems: boolean) {
    this.#listsCutItems = listsCutItems;
  }

  compare(original: unknown, made: unknown, parent?: Place, index = 0): void {
    if (original === made || !isObject(made)) return;
    if (!isObject(original)) {
      if (parent?.container && isRecord(made)) parent.container.isRebuilt = true;
      return;
    }
    const [input, output] = [placeOf(original, parent, index), placeOf(made, undefined, 0)];
    if (input.depth > MAX_DEPTH) return;
    if (Array.isArray(original) && Array.isArray(made)) input.container ??= { isRebuilt: false };
    else if (!isRecord(original) || !isRecord(made)) input.container = { isRebuilt: true };

    if (input.hasItems && output.hasItems) this.#compareItems(input, output);
    else if (isRecord(output.value) || typeof output.children[0]?.[0] === 'string') {
      this.#compareMembers(input, output);
    } else this.#lookForMoved(input, output, [input]);
  }

  #compareItems(input: Place, output: Place): void {
    const isResized = input.children.length !== output.children.length;
    if (isResized && input.container) input.container.isRebuilt = true;
    const items = output.children.map(([, item]) => item);
    // If scalars were taken out, the objects still pair up.
    const partners = (isResized ? items.filter(isObject) : items).values();
    const moved: Place[] = [];
    input.children.forEach(([, item], index) => {
      if (!isResized || isObject(item)) {
        const partner = partners.next();
        if (partner.done) moved.push(placeOf(item as object, input, index));
        else this.compare(item, partner.value, input, index);
      }
      const isCut = index >= output.children.length && item !== undefined;
      if (isCut && this.#listsCutItems && Array.isArray(input.value)) {
        this.absent.push({ holder: input, index, change: 'moved' });
      }
    });
    this.#lookForMoved(input, output, moved);
  }

  #compareMembers(input: Place, output: Place): void {
    const symbol = isRecord(input.value) ? symbolMember(input.value) : undefined;
    if (symbol !== undefined) throw symbolFault(symbol).toError();
    // The content of a tagged value has no name, so there a schema of objects sees the fields.
    if (input.hasItems && input.children.some(([step]) => step === undefined)) {
      [input.hasItems, input.children] = [false, namedChildren(input.value)];
    }
    const [given, made] = [new Map(input.children), new Map(output.children)];
    const added = [...made.keys()].filter(
      (name) => given.get(name) === undefined && made.get(name) !== undefined,
    ) as string[];
    if (added.length > 0 && input.container) input.container.isRebuilt = true;
    // A getter `id` of an instance may stand for its field `_id`.
    const getters = (input.hasItems || isRecord(input.original) ? [] : added)
      .map((name): Child => [name, (input.original as Members)[name]])
      .filter(([, value]) => value !== undefined);
    const read = new Set(getters.map(([, value]) => value));
    const moved: Place[] = [];
    input.children.forEach(([step, value], index) => {
      if (made.get(step) !== undefined) this.compare(value, made.get(step), input, index);
      else if (value !== undefined && !read.has(value)) {
        this.absent.push({ holder: input, index, change: added.length > 0 ? 'renamed' : 'shrunk' });
        if (isObject(value)) moved.push(placeOf(value, input, index));
      }
    });
    input.children = [...input.children, ...getters];
    this.#lookForMoved(input, output, moved);
  }

  /**
   * Objects that have no place in `output` can only be known by their names. If one of an object's
   * names is anywhere in there, each of its other names should be too.
   */
  #lookForMoved(input: Place, output: Place, moved: Place[]): void {
    if (moved.length === 0) return;
    const kept = new Set<unknown>([output.original]);
    const names = namesIn(output, kept);
    // A schema that hands on the objects themselves takes nothing out of them.
    if (input.children.some(([, child]) => kept.has(child))) return;
    const check = (holder: Place) => {
      if (holder.hasItems) return true;
      if (!holder.children.some(([name]) => names.has(name))) return isRecord(holder.value);
      holder.children.forEach(([name, value], index) => {
        if (value === undefined || names.has(name)) return;
        this.absent.push({ holder, index, change: 'moved' });
      });
      return true;
    };
    const seen = new Set<object>();
    for (const place of moved) visitAll(place, check, seen);
  }
}

/** The usual case, tested without the cost of places: plain data whose members all came out. */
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

/** With `listsCutItems`, the items past the end of a shortened array count as members too. */
export function absentMembers(input: Members, output: Members, listsCutItems: boolean) {
  if (isIntact(input, output, 0)) return [];
  const comparison = new Comparison(listsCutItems);
  comparison.compare(input, output);
  return comparison.absent;
}
