import { Fault } from '../canonical/fault.js';
import { checkFunction, checkOptions } from '../options.js';
import { prototypesOf } from './classes.js';
import { Copier } from './copier.js';
import { type NormalizerPath, pathTree } from './paths.js';

export interface NormalizerOptions {
  /** Members that are not part of the key. They are never read. */
  readonly omit?: readonly NormalizerPath[] | undefined;
  /** Arrays whose order does not count. Repeats still do. */
  readonly unordered?: readonly NormalizerPath[] | undefined;
  /** Objects, Maps and Sets whose order of members counts, as in a MongoDB sort. */
  readonly ordered?: readonly NormalizerPath[] | undefined;
  /**
   * Classes whose instances stand for the plain object of their own fields. State in `#private`
   * fields, a WeakMap or a closure is not part of the key: use `convert` there. Name subclasses too.
   */
  readonly classes?: readonly { readonly prototype: object }[] | undefined;
  /** Gets each value first, and returns a replacement or the value itself. */
  readonly convert?: ((value: unknown) => unknown) | undefined;
}

/** Whether a value of this type stays an object. `any` counts as one. */
type StaysObject<Value> = 0 extends 1 & Value
  ? true
  : [Value] extends [object]
    ? [Extract<Value, { toJSON(): unknown }>] extends [never]
      ? true
      : false
    : false;

/**
 * This is `object` for a value that stays an object, and otherwise `unknown`. It is a look-up so that
 * it also works in a generic function. There the compiler cannot decide the condition, and uses both
 * of its branches, except one that is `any`. That leaves `'object'`, so the result is an object.
 */
type Normalized<Value> = {
  object: object;
  [other: string]: unknown;
  // biome-ignore lint/suspicious/noExplicitAny: it only selects `other`
}[StaysObject<Value> extends true ? 'object' : any];

/**
 * Returns a value that the other calls accept, and does not change its argument. The result is typed
 * as an object for an object that has no `toJSON`, although `convert` could replace it.
 */
export type Normalizer = <Value>(value: Value) => Normalized<Value>;

/**
 * Makes a function that turns a value into one that can be a key. With no options it takes a RegExp,
 * URLSearchParams, Headers, FormData, binary data, NaN, the infinities, `undefined` and `Symbol.for`
 * symbols, and every value that already has a key keeps it.
 *
 * A path starts at the top of the value, as in `'items.*.note'`, where `*` is any one step.
 *
 * @example
 * const tidy = normalizer({ omit: ['signal'], unordered: ['tags'] });
 * tidy({ tags: ['b', 'a'], signal }); // => { tags: ['a', 'b'] }
 * digest(tidy({ name: /^a/i }));
 */
export function normalizer(options: NormalizerOptions = {}): Normalizer {
  checkOptions(options, ['omit', 'unordered', 'ordered', 'classes', 'convert']);
  const { classes = [], convert } = options;
  if (convert !== undefined) checkFunction('convert', convert);
  const prototypes = prototypesOf(classes);
  const top = pathTree(options);
  return function normalize(value: unknown) {
    try {
      return new Copier(prototypes, convert).copy(value, top, 0);
    } catch (thrown) {
      throw thrown instanceof Fault ? thrown.toError() : thrown;
    }
  } as Normalizer;
}
