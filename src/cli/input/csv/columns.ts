// Matches the key's fields to the columns of a header.

import type { FieldReader } from '../../../declaration/field-reader.js';
import { describe, unlessRejected } from '../../../errors.js';
import { BadInput, quoteName } from '../../failure.js';
import { isOptional, type Job, type KeyField } from '../../job.js';
import type { InputSource } from '../format.js';
import { unescapeCell } from './quoting.js';
import type { CsvRow } from './rows.js';

export interface KeyColumn {
  /** The field's name in the key. */
  readonly name: string;
  /** One index, but none for an optional field that the file lacks, and two for a field under both names. */
  readonly indexes: readonly number[];
  /** `undefined` if the cell is a string. */
  readonly reader: FieldReader | undefined;
}

/** An error shows this many columns of a header. */
export const SHOWN_COLUMNS = 12;

/** The form in which two names of a column are compared. */
export function foldName(name: string): string {
  return name.trim().normalize().toLowerCase();
}

export const numberedName = (index: number) => `column${index + 1}`;

/** The names of the columns in a file with no header. */
export function numberedNames(width: number): string[] {
  return Array.from({ length: width }, (_, index) => numberedName(index));
}

/**
 * The name in a header's cell. It keeps its backslashes if one of them starts no escape, or if the
 * options spell the name with them.
 */
function nameIn(cell: string, { quoting, fields }: Job): string {
  const isAskedFor = (field: KeyField) => columnNames(field).map(foldName).includes(foldName(cell));
  const isEscaped = quoting === 'backslash' && cell.includes('\\') && !fields?.some(isAskedFor);
  return ((isEscaped ? unlessRejected(() => unescapeCell(cell)) : cell) ?? cell).trim();
}

/** With `--header-line`, a column without a name is called by its number, as in `column2`. */
export function namesOf({ cells }: CsvRow, job: Job): string[] {
  if (job.headerLine === 0) return numberedNames(cells.length);
  return cells.map(
    (cell, index) => nameIn(cell, job) || (job.headerLine ? numberedName(index) : ''),
  );
}

/** The names as they are compared between files. Case counts where it alone tells two apart. */
export function comparableNames(names: readonly string[]): string[] {
  const folded = names.map(foldName);
  const spellings = new Map(folded.map((name, index) => [name, names[index]]));
  const needCase = new Set(folded.filter((name, index) => spellings.get(name) !== names[index]));
  return folded.map((name, index) => (needCase.has(name) ? names[index] : name));
}

/** The names under which a field may stand. A path names the column that is headed by the whole path. */
function columnNames({ steps, otherName }: KeyField): string[] {
  return otherName === undefined ? [steps.join('.')] : [steps[0], otherName];
}

/** Names a field's column in a message. */
export function showColumn(field: KeyField): string {
  const [column, otherName] = columnNames(field).map(quoteName);
  return otherName ? `${column} (or ${otherName})` : column;
}

/**
 * The columns that the key needs and `names` lacks, as a message shows them. If all fields are
 * optional, one of them is needed, because nothing else would show that a row is the header.
 */
export function missingFrom(names: readonly string[], { fields }: Job): string[] {
  if (!fields) return [];
  const folded = names.map(foldName);
  const absent = fields.filter((field) =>
    columnNames(field).every((name) => !folded.includes(foldName(name))),
  );
  const required = absent.filter((field) => !isOptional(field));
  return (required.length > 0 || absent.length < fields.length ? required : absent).map(showColumn);
}

/** The first cells of a header, for a message. */
export function showCells(cells: readonly string[]): string {
  const shown = cells.slice(0, SHOWN_COLUMNS).map(describe).join(', ');
  return cells.length > SHOWN_COLUMNS ? `${shown}, …` : shown;
}

export function missingColumns(
  cells: readonly string[],
  line: number,
  missing: readonly string[],
): BadInput {
  const problem = `The header has no column ${missing.join(' or ')}. It has ${showCells(cells)}.`;
  const fix =
    'Check the names and --delimiter. If the header is another line, name it with --header-line. If the file has no header, pass --header-line 0 and call its columns column1, column2 and so on.';
  return new BadInput(`${problem} ${fix}`, { line });
}

function repeatedColumn(name: string, line: number, first: number, second: number): BadInput {
  const problem = `The column ${quoteName(name)} is repeated, as columns ${first + 1} and ${second + 1}.`;
  const fix = 'Rename one of them, or leave them out of the key with --fields.';
  return new BadInput(`${problem} ${fix}`, { line });
}

/**
 * The index of the column `name`, if there is one. Letter case is ignored, unless it alone tells two
 * of the header's `names` apart, or two of the `wanted` ones.
 */
function findColumn(
  name: string,
  names: readonly string[],
  wanted: readonly string[],
  line: number,
): number | undefined {
  const isAlike = (other: string) => foldName(other) === foldName(name);
  const alike = names.flatMap((other, index) => (isAlike(other) ? [index] : []));
  const exact = alike.filter((index) => names[index] === name);
  const needsCase = exact.length > 0 || wanted.some((other) => other !== name && isAlike(other));
  const [first, second] = needsCase ? exact : alike;
  if (second === undefined) return first;
  if (names[first] === names[second]) throw repeatedColumn(names[first], line, first, second);
  const choices = [first, second].map((index) => quoteName(names[index])).join(' or ');
  const problem = `The column ${quoteName(name)} could be ${choices}.`;
  throw new BadInput(`${problem} Spell it as the header does.`, { line });
}

/** The indexes of each field's columns. */
function findColumns(
  fields: readonly KeyField[],
  names: readonly string[],
  line: number,
): number[][] {
  const wanted = fields.flatMap(columnNames);
  return fields.map((field) => {
    const found = columnNames(field).flatMap((name) => findColumn(name, names, wanted, line) ?? []);
    if (found.length > 0 || isOptional(field)) return found;
    throw missingColumns(names, line, [showColumn(field)]);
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
    const found = findColumns(job.fields, names, line);
    return job.fields.map(({ name, reader }, i) => ({ name, indexes: found[i], reader }));
  }
  const indexes = new Map<string, number>();
  for (const [index, name] of names.entries()) {
    const earlier = indexes.get(name);
    if (earlier !== undefined) throw repeatedColumn(name, line, earlier, index);
    if (name !== '') indexes.set(name, index);
  }
  const typed = findColumns(job.namedFields, names, line).flat();
  // A column with no name in the header may be padding, so it does not make two files' columns differ.
  const named = [...indexes].flatMap(([name, index]) => (header.cells[index].trim() ? [name] : []));
  const spelt = new Map(spellAsFirst(named, source).map((name, i) => [named[i], name]));
  return Array.from(indexes, ([name, index]) => {
    const first = spelt.get(name) ?? name;
    const reader = job.namedFields[typed.indexOf(index)]?.reader;
    return { name: indexes.has(first) ? name : first, indexes: [index], reader };
  });
}
