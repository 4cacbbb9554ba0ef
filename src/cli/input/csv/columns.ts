// Matches the key's fields to the columns of a header.
import { describe } from '../../../errors.js';
import { BadInput, quoteName } from '../../failure.js';
import type { CellReader, Job } from '../../job.js';
import type { InputSource } from '../format.js';
import type { CsvRow } from './rows.js';

export interface KeyColumn {
  /** The field's name in the key. */
  readonly name: string;
  readonly index: number;
  /** `undefined` if the cell is a string. */
  readonly read: CellReader | undefined;
}

/** An error shows this many columns of a header. */
export const SHOWN_COLUMNS = 12;

/** The form in which two names of a column are compared. */
export function foldName(name: string): string {
  return name.trim().normalize().toLowerCase();
}

/** With `--header-line`, a column without a name is called by its number, as in `column2`. */
export function namesOf({ cells }: CsvRow, { headerLine }: Job): string[] {
  return cells.map((cell, index) => cell.trim() || (headerLine ? `column${index + 1}` : ''));
}

/** The names as they are compared between files. Case counts where it alone tells two apart. */
export function comparableNames(names: readonly string[]): string[] {
  const folded = names.map(foldName);
  const spellings = new Map(folded.map((name, index) => [name, names[index]]));
  const needCase = new Set(folded.filter((name, index) => spellings.get(name) !== names[index]));
  return folded.map((name, index) => (needCase.has(name) ? names[index] : name));
}

/** The columns that the key needs. A path names the column that is headed by the whole path. */
function wantedColumns({ fields = [] }: Job): string[] {
  return fields.map(({ steps }) => steps.join('.'));
}

/** The columns of the key that are not among `names`. */
export function missingFrom(names: readonly string[], job: Job): string[] {
  const folded = job.fields ? names.map(foldName) : [];
  return wantedColumns(job).filter((column) => !folded.includes(foldName(column)));
}

export function missingColumns(
  cells: readonly string[],
  line: number,
  missing: readonly string[],
): BadInput {
  const list = missing.map(quoteName).join(' or ');
  const shown = cells.slice(0, SHOWN_COLUMNS).map(describe).join(', ');
  const has = `It has ${shown}${cells.length > SHOWN_COLUMNS ? ', …' : ''}.`;
  const fix =
    'Check the names and --delimiter. If the header is another line, name it with --header-line.';
  return new BadInput(`The header has no column ${list}. ${has} ${fix}`, { line });
}

function repeatedColumn(name: string, line: number, first: number, second: number): BadInput {
  const problem = `The column ${quoteName(name)} is repeated, as columns ${first + 1} and ${second + 1}.`;
  const fix = 'Rename one of them, or leave them out of the key with --fields.';
  return new BadInput(`${problem} ${fix}`, { line });
}

/** The index of each `wanted` name. Letter case is ignored, unless it alone tells two of them apart. */
function findColumns(names: readonly string[], line: number, wanted: readonly string[]): number[] {
  const folded = names.map(foldName);
  return wanted.map((name) => {
    const needsCase = wanted.some((other) => other !== name && foldName(other) === foldName(name));
    const [list, sought] = needsCase ? [names, name] : [folded, foldName(name)];
    const first = list.indexOf(sought);
    const last = list.lastIndexOf(sought);
    if (first < 0) throw missingColumns(names, line, [name]);
    if (first < last) throw repeatedColumn(names[first], line, first, last);
    return first;
  });
}

/** Spells `names` as the first file with the same columns did, so that equal rows get one key. */
function spellAsFirst(names: readonly string[], { spellings }: InputSource): string[] {
  const comparable = comparableNames(names);
  const columns = JSON.stringify(comparable.toSorted());
  const first = spellings.get(columns) ?? new Map(comparable.map((name, i) => [name, names[i]]));
  spellings.set(columns, first);
  return comparable.map((name) => first.get(name) as string);
}

/** The columns of the key: those of the job's fields, or else every column that has a name. */
export function keyColumnsOf(header: CsvRow, source: InputSource): KeyColumn[] {
  const { job } = source;
  const { line } = header;
  const names = namesOf(header, job);
  if (job.fields) {
    const indexes = findColumns(names, line, wantedColumns(job));
    return job.fields.map(({ name }, i) => ({
      name,
      index: indexes[i],
      read: job.types.get(name),
    }));
  }
  const indexes = new Map<string, number>();
  for (const [index, name] of names.entries()) {
    const earlier = indexes.get(name);
    if (earlier !== undefined) throw repeatedColumn(name, line, earlier, index);
    if (name !== '') indexes.set(name, index);
  }
  const typed = findColumns(names, line, [...job.types.keys()]);
  const readers = [...job.types.values()];
  // A column that only has a number may be padding, and does not make the columns differ.
  const named = [...indexes].flatMap(([name, index]) => (header.cells[index].trim() ? [name] : []));
  const spelt = new Map(spellAsFirst(named, source).map((name, i) => [named[i], name]));
  return Array.from(indexes, ([name, index]) => {
    const first = spelt.get(name) ?? name;
    return { name: indexes.has(first) ? name : first, index, read: readers[typed.indexOf(index)] };
  });
}
