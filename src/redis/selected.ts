// scan and invalidate: the stored keys of an entry or scope that have some parameters.
import { invalidArgument } from '../errors.js';
import { type Selection, select } from '../template/internal.js';
import type { Context } from './context.js';
import { deleteCurrent, deleteOld } from './move.js';
import { pagesOf } from './pages.js';
import type { Invalidation } from './types.js';

interface Batch {
  readonly keys: readonly string[];
  readonly undecided: number;
}

/** Old keys come first: a key that is moved meanwhile then lands where the scan has yet to look. */
function selectionsOf(
  { tree, versions }: Context,
  target: unknown,
  given: readonly unknown[],
): [old: Selection | undefined, current: Selection] {
  tree.nameOf(target);
  const [some] = given;
  // The result of a failed look-up must not select every key.
  if (given.length > 0 && some === undefined) {
    throw invalidArgument('The parameters', 'an object, or left out to select every key', some);
  }
  const current = select(target, some);
  return [versions?.select(target, some), current];
}

/** Where the selection names its keys, they come unchecked: they may not exist. */
async function* batchesOf(context: Context, selection: Selection): AsyncGenerator<Batch> {
  if (selection.keys) return yield { keys: selection.keys, undecided: 0 };
  for await (const page of pagesOf(context.connection, selection.glob, context.batchSize)) {
    const verdicts = page.keys.map((key) => selection.test(key));
    yield {
      keys: page.keys.filter((_, index) => verdicts[index] === 'inside'),
      undecided: verdicts.filter((verdict) => verdict === 'unknown').length,
    };
  }
}

export async function* scan(
  context: Context,
  target: unknown,
  given: readonly unknown[],
): AsyncGenerator<string, void, undefined> {
  const exists = async (key: string): Promise<boolean> =>
    Number(await context.connection.send(['exists'], [key])) === 1;
  for (const selection of selectionsOf(context, target, given)) {
    if (!selection) continue;
    for await (const { keys } of batchesOf(context, selection)) {
      for (const key of keys) if (!selection.keys || (await exists(key))) yield key;
    }
  }
}

export async function invalidate(
  context: Context,
  target: unknown,
  given: readonly unknown[],
): Promise<Invalidation> {
  const [old, current] = selectionsOf(context, target, given);
  // What these loads have read may be what is being invalidated.
  for (const key of current.keys ?? context.loads.keys()) {
    if (current.keys || current.test(key) !== 'outside') context.loads.delete(key);
  }
  const result = { deleted: 0, undecided: 0 };
  const sweep = async (selection: Selection, remove: typeof deleteOld): Promise<void> => {
    for await (const { keys, undecided } of batchesOf(context, selection)) {
      result.deleted += await remove(context, keys);
      result.undecided += undecided;
    }
  };
  if (old) await sweep(old, deleteOld);
  await sweep(current, deleteCurrent);
  return result;
}
