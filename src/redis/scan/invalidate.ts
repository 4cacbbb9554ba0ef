// Finds, and deletes, the stored keys of an entry or scope that have the given parameters.
import { invalidArgument } from '../../errors.js';
import { explain, type Selection, select } from '../../template/internal.js';
import type { Binding } from '../binding.js';
import { deleteCurrent, deleteOld } from '../migrate/move.js';
import type { Invalidation } from '../types.js';
import { pagesOf } from './pages.js';

interface Batch {
  readonly keys: readonly string[];
  readonly undecided: number;
}

/** Old keys come first, so that a key that `rekey` moves meanwhile is found by the second scan. */
function selectionsOf(
  { tree, versions }: Binding,
  target: unknown,
  given: readonly unknown[],
): [old: Selection | undefined, current: Selection] {
  tree.nameOf(target);
  const [some] = given;
  // An explicit `undefined` is often the result of a failed look-up. It must not select every key.
  if (given.length > 0 && some === undefined) {
    throw invalidArgument('The parameters', 'an object, or left out to select every key', some);
  }
  const current = select(target, some);
  return [versions?.select(target, some), current];
}

/** If the selection lists its keys, there is no scan, so those keys may not exist. */
async function* selectedBatches(binding: Binding, selection: Selection): AsyncGenerator<Batch> {
  if (selection.keys) return yield { keys: selection.keys, undecided: 0 };
  for await (const page of pagesOf(binding.connection, selection.glob, binding.batchSize)) {
    const verdicts = page.keys.map((key) => selection.test(key));
    yield {
      keys: page.keys.filter((_, index) => verdicts[index] === 'inside'),
      undecided: verdicts.filter((verdict) => verdict === 'unknown').length,
    };
  }
}

export async function* scan(
  binding: Binding,
  target: unknown,
  given: readonly unknown[],
): AsyncGenerator<string, void, undefined> {
  const exists = async (key: string): Promise<boolean> =>
    Number(await binding.connection.send(['exists'], [key])) === 1;
  for (const selection of selectionsOf(binding, target, given)) {
    if (!selection) continue;
    for await (const { keys } of selectedBatches(binding, selection)) {
      for (const key of keys) if (!selection.keys || (await exists(key))) yield key;
    }
  }
}

export async function invalidate(
  binding: Binding,
  target: unknown,
  given: readonly unknown[],
): Promise<Invalidation> {
  const { tree, versions, loads, writes, onEvent } = binding;
  const [old, current] = selectionsOf(binding, target, given);
  const selectedOf = (busy: Iterable<string>): readonly string[] =>
    current.keys ?? [...busy].filter((key) => current.test(key) !== 'outside');
  // These loads may have read the data that is now out of date.
  for (const key of selectedOf(loads.keys())) loads.forget(key);
  await writes.settled(selectedOf(writes.keys()));

  const result = { deleted: 0, undecided: 0 };
  const sweep = async (selection: Selection, remove: typeof deleteOld, maker: unknown) => {
    for await (const { keys, undecided } of selectedBatches(binding, selection)) {
      result.deleted += await remove(binding, keys);
      result.undecided += undecided;
      for (const key of onEvent ? keys : []) {
        // A shortened key may fit several entries of the target.
        const entry = explain(maker, key)?.entry?.name ?? tree.nameOf(target);
        onEvent?.({ type: 'invalidation', entry, key });
      }
    }
  };
  if (old) await sweep(old, deleteOld, versions?.previousKeys);
  await sweep(current, deleteCurrent, target);
  return result;
}
