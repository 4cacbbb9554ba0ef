// Matches the key's fields to the columns of a header.
import { describe } from '../../../errors.js';
import { BadInput, quoteName } from '../../failure.js';
import type { CellReader, Job } from '../../job.js';
import type { CsvRow } from './rows.js';

export interface KeyColumn {
  /** The field's name in the key. */
  readonly name: string;
  readonly index: number;
  /** `undefined` if the cell is a string. */
  readonly read: CellReader | undefined;
}

const MAX_SHOWN_COLUMNS = 12;

/** The form in which two names of a column are compared. */
export function foldName(name: string): string {
  return name.trim().normalize().toLowerCase();
}

/** The columns that the key needs. A path names the column that is headed by the whole path. */
export function wantedColumns({ fields }: Job): string[] | undefined {
  return fields?.map(({ steps }) => steps.join('.'));
}

export function missingColumns({ cells, line }: CsvRow, missing: readonly string[]): BadInput {
  const list = missing.map(quoteName).join(' or ');
  const shown = cells.slice(0, MAX_SHOWN_COLUMNS).map(describe).join(', ');
  const has = `It has ${shown}${cells.length > MAX_SHOWN_COLUMNS ? ', …' : ''}.`;
  const fix = 'Check the names and --delimiter, and that the file has a header.';
  return new BadInput(`The header has no column ${list}. ${has} ${fix}`, { line });
}

function repeatedColumn({ cells, line }: CsvRow, first: number, second: number): BadInput {
  const problem = `The column ${quoteName(cells[first].trim())} is repeated`;
  const where = `as columns ${first + 1} and ${second + 1}`;
  return new BadInput(`${problem}, ${where}. Rename or remove one of them.`, { line });
}

/** Letter case is ignored, unless only case tells two of the `wanted` names apart. */
function findColumn(header: CsvRow, name: string, wanted: readonly string[]): number {
  const needsCase = wanted.some((other) => other !== name && foldName(other) === foldName(name));
  const matches = (cell: string) =>
    needsCase ? cell.trim() === name : foldName(cell) === foldName(name);
  const first = header.cells.findIndex(matches);
  const last = header.cells.findLastIndex(matches);
  if (first < 0) throw missingColumns(header, [name]);
  if (first < last) throw repeatedColumn(header, first, last);
  return first;
}

/** The columns of the key: those of the job's fields, or else every column that has a name. */
export function keyColumnsOf(header: CsvRow, job: Job): KeyColumn[] {
  const names = header.cells.map((cell) => cell.trim());
  const indexes = new Map<string, number>();
  for (const [index, name] of names.entries()) {
    const earlier = indexes.get(name);
    if (earlier !== undefined) throw repeatedColumn(header, earlier, index);
    if (name !== '') indexes.set(name, index);
  }
  const wanted = wantedColumns(job);
  if (job.fields && wanted) {
    return job.fields.map(({ name }, i) => {
      return { name, index: findColumn(header, wanted[i], wanted), read: job.types.get(name) };
    });
  }
  const typed = [...job.types.keys()];
  const readers = new Map(typed.map((one) => [findColumn(header, one, typed), job.types.get(one)]));
  return Array.from(indexes, ([name, index]) => ({ name, index, read: readers.get(index) }));
}
