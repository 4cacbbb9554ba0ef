// The first rows of a CSV input, as each possible delimiter splits them.
import type { Job } from '../../job.js';
import { missingFrom, namesOf, SHOWN_COLUMNS } from './columns.js';
import type { CsvRow } from './row.js';

/** What the choice of a header needs to know of a row. */
export interface SampleRow {
  readonly delimiter: string;
  readonly line: number;
  readonly lastLine: number;
  readonly firstCells: readonly string[];
  /** How many cells it has, and how many of them have text. */
  readonly width: number;
  readonly filled: number;
  /** The key's columns that it would lack as the header. */
  readonly missing: readonly string[];
  readonly hasBadQuotes: boolean;
}

/** The first rows that are not empty, as one delimiter splits them. */
export type Sample = readonly SampleRow[];

export function sampleRow(row: CsvRow, delimiter: string, job: Job): SampleRow {
  const { cells, line, lastLine, hasBadQuotes } = row;
  const names = namesOf(row, job);
  const filled = cells.reduce((count, cell) => (cell.trim() === '' ? count : count + 1), 0);
  const missing = missingFrom(names, job);
  const firstCells = (job.headerLine === 0 ? names : cells).slice(0, SHOWN_COLUMNS + 1);
  const width = cells.length;
  return { delimiter, line, lastLine, firstCells, width, filled, missing, hasBadQuotes };
}

/** The rows with the highest `score`, in their order. */
export function best(rows: Sample, score: (row: SampleRow) => number): SampleRow[] {
  const top = Math.max(...rows.map(score));
  return rows.filter((row) => score(row) === top);
}
