import type { PathNode } from './paths.js';
import type { SizeBudget } from './size-budget.js';

/**
 * What the copy of a container needs for the values inside it. `node` is what the paths of the
 * options say about a value, and `depth` counts the brackets that are open around it in the text.
 */
export interface ChildCopier {
  readonly budget: SizeBudget;
  /** The copy of a value that cannot be left out, so `undefined` becomes a tagged value. */
  copy(value: unknown, node: PathNode | undefined, depth: number): unknown;
  /** The copy of the value of a member or entry, or `undefined` if it is left out. */
  copyOptional(value: unknown, node: PathNode | undefined, depth: number): unknown;
}
