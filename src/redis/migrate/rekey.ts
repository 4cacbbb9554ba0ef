import { KeyError } from '../../errors.js';
import { checkFunction, checkOptions } from '../../options.js';
import type { Binding } from '../binding.js';
import { pagesOf } from '../scan/pages.js';
import type { RekeyOptions, RekeyProgress } from '../types.js';
import { move } from './move.js';

export async function rekey(binding: Binding, options?: RekeyOptions): Promise<RekeyProgress> {
  const { connection, versions, batchSize } = binding;
  checkOptions(options, ['cursor', 'onProgress']);
  const { cursor, onProgress } = options ?? {};
  if (onProgress !== undefined) checkFunction('onProgress', onProgress);
  if (!versions) {
    const message = 'There is no keyspace to move keys from. Pass previous to bindKeyspace.';
    throw new KeyError('INVALID_ARGUMENT', message);
  }

  const progress = { moved: 0, superseded: 0, skipped: 0, cursor: cursor ?? '' };
  const moveOne = async (oldKey: string): Promise<void> => {
    const key = versions.newKeyOf(oldKey);
    const outcome = key === undefined ? 'skipped' : await move(connection, oldKey, key);
    if (outcome !== 'gone') progress[outcome]++;
  };
  for await (const page of pagesOf(connection, versions.glob, batchSize, cursor)) {
    await Promise.all(page.keys.filter((key) => versions.isOld(key)).map(moveOne));
    progress.cursor = page.cursor;
    await onProgress?.({ ...progress });
  }
  return progress;
}
