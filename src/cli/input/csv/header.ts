// Chooses the header of a CSV input, and with it the delimiter. It is the first row that has the key's
// columns, several cells, and nothing but a title above it. Failing that, the file has one column.
import { describe } from '../../../errors.js';
import { BadInput } from '../../failure.js';
import type { Job } from '../../job.js';
import { missingColumns } from './columns.js';

/** One of the first rows that are not empty, as one delimiter splits it. */
export interface HeadRow {
  readonly delimiter: string;
  readonly line: number;
  readonly lastLine: number;
  readonly firstCells: readonly string[];
  /** How many of its cells have text. */
  readonly filled: number;
  /** The key's columns that it lacks. */
  readonly missing: readonly string[];
  readonly hasBadQuotes: boolean;
}

type Head = readonly HeadRow[];

/** Without column names to look for, no more rows than this are taken for a title. */
export const MAX_TITLE_ROWS = 3;

const fits = (row: HeadRow) => row.missing.length === 0 && !row.hasBadQuotes;
const isWide = (row: HeadRow) => row.filled > 1;
const isPadded = (row: HeadRow) => row.firstCells.length > 1;
const followsBlank = (row: HeadRow, above: Head) => row.line > above[above.length - 1].line + 1;

function isTitle(above: Head, row: HeadRow, { fields }: Job): boolean {
  if (above.length === 0) return true;
  const isApart = followsBlank(row, above);
  // One name alone may also be the value of a cell, in a row as wide as those above it.
  if (fields) return fields.length > 1 || isApart || above.every((one) => one.filled < row.filled);
  // A spreadsheet pads a title with delimiters, and a person leaves a blank row under it.
  const isHeading = (one: HeadRow) =>
    one.filled === 1 && one.firstCells[0] !== '' && (isApart || isPadded(one));
  return above.length <= MAX_TITLE_ROWS && above.every(isHeading);
}

function twoHeaders(first: HeadRow, second: HeadRow): BadInput {
  const problem = `The header could be this line or line ${second.line}.`;
  const fix = `Pass --header-line ${first.line} or --header-line ${second.line}.`;
  return new BadInput(`${problem} ${fix}`, { line: first.line });
}

/** The rows with the highest `score`, in the order of the delimiters. */
function best(rows: Head, score: (row: HeadRow) => number): HeadRow[] {
  const top = Math.max(...rows.map(score));
  return rows.filter((row) => score(row) === top);
}

/** Tabs come first only if the file's name says so. Any other tie is for the user to settle. */
function withOneDelimiter(rows: Head, heads: readonly Head[]): HeadRow | undefined {
  if (rows.length < 2 || (rows[0].delimiter === '\t' && heads[0].includes(rows[0]))) return rows[0];
  const choices = rows.map(({ delimiter }) => describe(delimiter)).join(' or ');
  const message = `The delimiter of this header could be ${choices}. Name it with --delimiter.`;
  throw new BadInput(message, { line: rows[0].line });
}

function wideHeader(heads: readonly Head[], job: Job): HeadRow | undefined {
  const found = heads.flatMap(
    (rows) =>
      rows.find((row, i) => fits(row) && isWide(row) && isTitle(rows.slice(0, i), row, job)) ?? [],
  );
  const header = withOneDelimiter(
    best(found, (row) => -row.lastLine),
    heads,
  );
  if (!header || !job.fields) return header;
  // The title may as well be a column with its own header, in which one cell contains the name.
  const above = heads
    .flat()
    .filter((row) => row.delimiter === header.delimiter && row.line < header.line);
  const earlier = above.slice(0, -1).find(fits);
  if (earlier && !followsBlank(header, above)) throw twoHeaders(earlier, header);
  return header;
}

function narrowHeader(heads: readonly Head[], { fields }: Job): HeadRow | undefined {
  const header = heads
    .map((rows) => (fields ? rows.find((row) => fits(row) || isWide(row)) : rows[0]))
    .find((row) => row && fits(row) && !isWide(row));
  if (!header || fields) return header;
  if (heads.some(([first]) => first && isWide(first))) return undefined;
  const wide = heads
    .flatMap((rows) => rows.slice(0, MAX_TITLE_ROWS + 1))
    .filter(fits)
    .find(isWide);
  if (wide) throw twoHeaders(header, wide);
  return header;
}

/** With `--header-line`, each head has that one row, and only the delimiter is left to find. */
function namedHeader(heads: readonly Head[]): HeadRow | undefined {
  const fitting = heads.flat().filter(fits);
  const widest = best(fitting, (row) => Number(isWide(row)) + Number(isPadded(row)));
  return widest.some(isPadded) ? withOneDelimiter(widest, heads) : widest[0];
}

/**
 * `heads` has the first rows for each delimiter, and `isWhole` says that no more will come. Throws if
 * the key's columns are missing, or if the user has to choose.
 */
export function chooseHeader(
  heads: readonly Head[],
  isWhole: boolean,
  job: Job,
): HeadRow | undefined {
  if (!isWhole) return job.headerLine ? undefined : wideHeader(heads, job);
  const header = job.headerLine
    ? namedHeader(heads)
    : (wideHeader(heads, job) ?? narrowHeader(heads, job));
  if (header) return header;
  // The error shows the first row that lacks the fewest columns, and not a title.
  const lacking = heads.flat().filter((row) => !fits(row) && !row.hasBadQuotes);
  const likeliest = best(lacking, (row) => Number(isWide(row)) - 2 * row.missing.length);
  const [row] = best(likeliest, ({ line }) => -line);
  if (row) throw missingColumns(row.firstCells, row.line, row.missing);
  return undefined;
}
