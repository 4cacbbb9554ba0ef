// A shape is the list of an object's names, in the object's own order. Programs make most of their
// keys from a few shapes, so the sorted and encoded names of recent shapes are cached. Values never
// are.
import { type Member, sortedMembers } from './member.js';

export interface Shape {
  readonly names: readonly string[];
  /** In canonical order. */
  readonly members: readonly Member[];
  /** Whether it was met more than once, and so is worth encoding ahead. */
  recurs: boolean;
  next: Shape | undefined;
}

const SLOTS = 512;
const SHAPES_PER_SLOT = 4;
/**
 * The cache's size is counted in weight: a name's length plus this. A unit takes up to about 12
 * bytes.
 */
const NAME_WEIGHT = 24;
const MAX_TOTAL_WEIGHT = 131_072;
const MAX_SHAPE_WEIGHT = MAX_TOTAL_WEIGHT / 4;
/**
 * Only one new shape in this many is cached. A shape that recurs soon gets its turn, and most shapes
 * that never recur are collected while they are young, which is cheap.
 */
const MISSES_PER_KEEP = 7;

const slots = /* @__PURE__ */ new Array<Shape | undefined>(SLOTS);
let totalWeight = 0;
let misses = 0;

function keep(shape: Shape, slot: number): Shape {
  let weight = 0;
  for (const name of shape.names) weight += NAME_WEIGHT + name.length;
  if (weight > MAX_SHAPE_WEIGHT) return shape;
  totalWeight += weight;
  if (totalWeight > MAX_TOTAL_WEIGHT) {
    slots.fill(undefined);
    totalWeight = weight;
  }
  shape.next = slots[slot];
  slots[slot] = shape;
  let last: Shape | undefined = shape;
  for (let i = 1; last && i < SHAPES_PER_SLOT; i++) last = last.next;
  if (last) last.next = undefined;
  return shape;
}

export function sameNames(a: readonly string[], b: readonly string[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export function shapeOf(names: readonly string[]): Shape {
  const count = names.length;
  let hash = count;
  if (count > 0)
    hash += 5 * names[0].length + 29 * names[count >> 1].length + 83 * names[count - 1].length;
  const slot = hash & (SLOTS - 1);
  for (let shape = slots[slot]; shape !== undefined; shape = shape.next) {
    if (sameNames(shape.names, names)) {
      shape.recurs = true;
      return shape;
    }
  }
  const shape = { names, members: sortedMembers(names), recurs: false, next: undefined };
  misses = (misses + 1) % MISSES_PER_KEEP;
  return misses === 0 ? keep(shape, slot) : shape;
}
