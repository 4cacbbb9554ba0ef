// Turns the paths of a normalizer's options into a tree, which is followed beside the value.
import { describe, invalidArgument, KeyError } from '../errors.js';

/** Steps joined by dots, or an array of steps. The step `*` matches any one step. */
export type NormalizerPath = string | readonly (string | number | symbol)[];

const PATH_OPTIONS = ['omit', 'unordered', 'ordered'] as const;

type PathOption = (typeof PATH_OPTIONS)[number];

/** The part of a path that has not been followed yet. */
interface PathRest {
  readonly option: PathOption;
  readonly steps: readonly (string | symbol)[];
}

const ANY_STEP = '*';
/** An empty step, or the syntax of another library, which would match nothing and give no sign. */
const DOUBTFUL_STEP = /^$|[[\]]|.\*|\*./;

function parsePath(option: PathOption, path: unknown): (string | symbol)[] {
  if (typeof path === 'string') {
    const steps = path.split('.');
    if (!steps.some((step) => DOUBTFUL_STEP.test(step))) return steps;
    throw new KeyError(
      'INVALID_ARGUMENT',
      `The path ${describe(path)} in ${option} is not valid. Write steps between dots, as in "items.*.note" or "items.0". For the whole value write [], and for a name that has a dot, a bracket or a star in it write an array of steps.`,
    );
  }
  if (!Array.isArray(path)) {
    throw invalidArgument(`Each path in ${option}`, 'a string or an array of steps', path);
  }
  if (option === 'omit' && path.length === 0) {
    const message = 'The path [] in omit would give every value the same key. Add a step to it.';
    throw new KeyError('INVALID_ARGUMENT', message);
  }
  return Array.from(path, (step: unknown) => {
    if (typeof step === 'string' || typeof step === 'symbol') return step;
    if (Number.isFinite(step)) return String(step);
    throw invalidArgument(`Each step of a path in ${option}`, 'a string, number or symbol', step);
  });
}

/** What the options say about one place in a value, and about the places below it. */
export class PathNode {
  readonly omit: boolean;
  readonly unordered: boolean;
  readonly ordered: boolean;
  readonly #rests: readonly PathRest[];
  /** The paths that go on with `*` are in each of these too, so one lookup finds all that match. */
  readonly #named = new Map<unknown, PathNode | undefined>();
  readonly #other: PathNode | undefined;

  constructor(rests: readonly PathRest[]) {
    const endsHere = (option: PathOption) =>
      rests.some((rest) => rest.option === option && rest.steps.length === 0);
    this.omit = endsHere('omit');
    this.unordered = endsHere('unordered');
    this.ordered = endsHere('ordered');
    this.#rests = rests.filter((rest) => rest.steps.length > 0);
    this.#other = this.#follow(() => false);
    for (const name of new Set(this.#rests.map((rest) => rest.steps[0]))) {
      if (name === ANY_STEP) continue;
      const node = this.#follow((step) => step === name);
      this.#named.set(name, node);
    }
  }

  #follow(matches: (step: string | symbol) => boolean): PathNode | undefined {
    const rests = this.#rests
      .filter(({ steps }) => steps[0] === ANY_STEP || matches(steps[0]))
      .map(({ option, steps }) => ({ option, steps: steps.slice(1) }));
    return rests.length > 0 ? new PathNode(rests) : undefined;
  }

  /**
   * The node for a member's name, an index or a Map's key, or `undefined` if no path leads there.
   * Only `*` matches a step that is not a string, a number or a symbol.
   */
  child(step: unknown): PathNode | undefined {
    if (this.#named.size === 0) return this.#other;
    return this.#named.get(typeof step === 'number' ? String(step) : step) ?? this.#other;
  }

  /** As `child`, for a lower-case name that a path may spell in any case. */
  childInAnyCase(name: string): PathNode | undefined {
    return this.#follow((step) => typeof step === 'string' && step.toLowerCase() === name);
  }
}

/** The node for the top of a value, or `undefined` if the options have no paths. */
export function pathTree(options: { readonly [Option in PathOption]?: unknown }) {
  const rests = PATH_OPTIONS.flatMap((option) => {
    const { [option]: paths = [] } = options;
    if (!Array.isArray(paths)) throw invalidArgument(option, 'an array of paths', paths);
    return Array.from(paths, (path) => ({ option, steps: parsePath(option, path) }));
  });
  return rests.length > 0 ? new PathNode(rests) : undefined;
}
