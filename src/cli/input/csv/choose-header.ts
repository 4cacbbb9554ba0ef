// Chooses the header of a CSV input, and with it the delimiter. It is the first row that has the key's
// columns, several cells, and nothing but a title above it. Failing that, the header has one name.
import { BadInput } from '../../failure.js';
import type { Job } from '../../job.js';
import { chooseDelimiter, passedOver, rivalsOf, splitsEvenly } from './choose-delimiter.js';
import { missingColumns } from './columns.js';
import { best, type Sample, type SampleRow } from './sample.js';
import { fixForTwoHeaders } from './warnings.js';

export interface HeaderChoice {
  /** With `--header-line 0`, this is the first row of data. */
  readonly header: SampleRow;
  readonly warning: BadInput | undefined;
}

/** Without column names to look for, no more rows than this are taken for a title. */
export const MAX_TITLE_ROWS = 3;

const fits = (row: SampleRow) => row.missing.length === 0 && !row.hasBadQuotes;
const isWide = (row: SampleRow) => row.filled > 1;
const isSplit = (row: SampleRow) => row.width > 1;
const followsBlank = (row: SampleRow, above: Sample) => row.line > above[above.length - 1].line + 1;

function isTitle(above: Sample, row: SampleRow, { fields }: Job): boolean {
  if (above.length === 0) return true;
  const isApart = followsBlank(row, above);
  // A single name may also be the value of a cell. So its row is the header only after a blank line,
  // or if it has more cells with text than the rows above it.
  if (fields) return fields.length > 1 || isApart || above.every((one) => one.filled < row.filled);
  // A spreadsheet pads a title with delimiters, and a person leaves a blank row under it.
  const isHeading = (one: SampleRow) =>
    one.filled === 1 && one.firstCells[0] !== '' && (isApart || isSplit(one));
  return above.length <= MAX_TITLE_ROWS && above.every(isHeading);
}

function twoHeaders(first: SampleRow, second: SampleRow): BadInput {
  const problem = `The header could be this line or line ${second.line}.`;
  const fix = fixForTwoHeaders(first.line, second.line);
  return new BadInput(`${problem} ${fix}`, { line: first.line });
}

/** The earliest header with several names, as each delimiter that finds it splits it. */
function wideHeaders(samples: readonly Sample[], job: Job): Sample {
  const found = samples.flatMap(
    (rows) =>
      rows.find((row, i) => fits(row) && isWide(row) && isTitle(rows.slice(0, i), row, job)) ?? [],
  );
  return best(found, (row) => -row.lastLine);
}

/** What looks like a title may be a table of one column, in which a cell contains the column's name. */
function checkNoEarlierHeader(header: SampleRow, samples: readonly Sample[]): void {
  const above = samples
    .flat()
    .filter((row) => row.delimiter === header.delimiter && row.line < header.line);
  const earlier = above.slice(0, -1).find(fits);
  if (earlier && !followsBlank(header, above)) throw twoHeaders(earlier, header);
}

/** A header with one name. It may have cells without a name too. */
function narrowHeader(samples: readonly Sample[], { fields }: Job): SampleRow | undefined {
  const headers = samples
    .flatMap((rows) => (fields ? rows.find((row) => fits(row) || isWide(row)) : rows[0]) ?? [])
    .filter((row) => fits(row) && !isWide(row));
  const [header] = headers;
  if (!header) return undefined;
  // A name matches without the tabs around it, so a line such as "\temail" fits with every delimiter.
  if (fields)
    return headers.find((row) => row.line === header.line && splitsEvenly(row, samples)) ?? header;
  if (samples.some(([first]) => first && isWide(first))) return undefined;
  const wide = samples
    .flatMap((rows) => rows.slice(0, MAX_TITLE_ROWS + 1))
    .filter(fits)
    .find(isWide);
  if (wide) throw twoHeaders(header, wide);
  return header;
}

/** With `--header-line`, each sample starts with that line, and only the delimiter is left to find. */
function namedHeaders(samples: readonly Sample[], { headerLine }: Job): Sample {
  const fitting = samples.flatMap((rows) => rows.slice(0, 1)).filter(fits);
  // Empty cells count against a header, but not against a row of data.
  const widest = best(
    fitting,
    (row) => Number(headerLine !== 0 && isWide(row)) + Number(isSplit(row)),
  );
  return widest.some(isSplit) ? widest : widest.slice(0, 1);
}

/** The error shows the first row that lacks the fewest of the key's columns, and not a title. */
function checkNoColumnIsMissing(rows: Sample): void {
  const lacking = rows.filter((row) => !fits(row) && !row.hasBadQuotes);
  const likeliest = best(lacking, (row) => Number(isWide(row)) - 2 * row.missing.length);
  const [row] = best(likeliest, ({ line }) => -line);
  if (row) throw missingColumns(row.firstCells, row.line, row.missing);
}

/**
 * `isWhole` says that the samples will get no more rows. Before that, a header is chosen only if no
 * later row could change the choice or its warning. Throws if the key's columns are missing, or if
 * the user has to choose.
 */
export function chooseHeader(
  samples: readonly Sample[],
  isWhole: boolean,
  job: Job,
): HeaderChoice | undefined {
  const isNamed = job.headerLine !== undefined;
  const headers = isNamed ? namedHeaders(samples, job) : wideHeaders(samples, job);
  const isSure = headers.length === 1 && rivalsOf(headers[0], samples, isNamed).length === 0;
  if (!isWhole && !isSure) return undefined;
  let header = headers.length > 0 ? chooseDelimiter(headers, samples) : undefined;
  if (header && job.fields) checkNoEarlierHeader(header, samples);
  if (!isNamed) header ??= narrowHeader(samples, job);
  if (header) {
    return { header, warning: passedOver(header, rivalsOf(header, samples, isNamed), samples) };
  }
  checkNoColumnIsMissing(samples.flatMap((rows) => (isNamed ? rows.slice(0, 1) : rows)));
  return undefined;
}
