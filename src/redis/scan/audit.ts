import { invalidArgument } from '../../errors.js';
import { checkInteger, checkOptions } from '../../options.js';
import { explain } from '../../template/internal.js';
import type { Binding } from '../binding.js';
import { NO_TTL } from '../migrate/move.js';
import type { Audit, AuditOptions, Finding } from '../types.js';
import { pagesOf } from './pages.js';

const DEFAULT_MAX_LISTED = 100;

export async function audit(binding: Binding, options?: AuditOptions): Promise<Audit> {
  const { connection, tree, versions, batchSize } = binding;
  checkOptions(options, ['match', 'maxListed']);
  const { match = '*', maxListed = DEFAULT_MAX_LISTED } = options ?? {};
  if (typeof match !== 'string' || match === '') throw invalidArgument('match', 'a glob', match);
  checkInteger('maxListed', maxListed, 0, Number.MAX_SAFE_INTEGER);

  const report: Audit = {
    entries: tree.byName(() => 0),
    previous: { count: 0, keys: [] },
    unexplained: { count: 0, keys: [] },
    withoutTtl: { count: 0, keys: [] },
  };
  const note = (finding: Finding, key: string): void => {
    if (finding.count++ < maxListed) finding.keys.push(key);
  };
  const examine = async (key: string): Promise<void> => {
    const entry = explain(tree.keys, key)?.entry;
    if (!entry) return note(versions?.isOld(key) ? report.previous : report.unexplained, key);
    report.entries[entry.name]++;
    if (entry.ttl === undefined) return;
    if (Number(await connection.send(['pttl'], [key])) === NO_TTL) note(report.withoutTtl, key);
  };
  for await (const { keys, binary } of pagesOf(connection, match, batchSize)) {
    for (const key of binary) note(report.unexplained, key);
    await Promise.all(keys.map(examine));
  }
  return report;
}
