// The CSV and TSV input format: a header, and one record a row. Every line with data either becomes
// a record or is named on standard error, and this file decides which.
import type { InputSource, TextReader } from '../format.js';
import { missingFrom, namesOf, numberedNames } from './columns.js';
import { LookAhead } from './look-ahead.js';
import { type CsvRow, CsvRowReader, isEmptyRow } from './rows.js';
import type { SampleRow } from './sample.js';
import { CsvTable } from './table.js';
import {
  explainBlankLines,
  explainEmptyRows,
  explainJoinedRows,
  explainRaggedRows,
  explainTitle,
  looksLikeRows,
  RowList,
} from './warnings.js';

const isBlankLine = ({ cells, text }: CsvRow) => cells.length === 1 && text.trim() === '';

/** Stands for the header of a file that has none. */
function numberedHeader({ width, line }: SampleRow): CsvRow {
  const cells = numberedNames(width);
  return { cells, quoted: undefined, text: '', line, lastLine: line, hasBadQuotes: false };
}

function openRows(source: InputSource, header: SampleRow, firstLine: number): TextReader {
  const { job, sink } = source;
  const { delimiter, line, width } = header;
  const title = new RowList();
  const blank = new RowList();
  const empty = new RowList();
  const ragged = new RowList();
  const joined = new RowList();
  let table =
    job.headerLine === 0 ? new CsvTable(source, numberedHeader(header), delimiter) : undefined;
  /** The blank lines after the last record are only the end of the file, and get no warning. */
  let blanksBeforeRecord = 0;

  function isRecord(row: CsvRow): boolean {
    if (job.keepEmpty) return width === 1 || !isBlankLine(row);
    // A quoted empty cell is a value. Unquoted, it may as well be the padding of a spreadsheet.
    return !isEmptyRow(row) || (row.cells.length === width && row.text.includes('"'));
  }

  function leaveOut(row: CsvRow): void {
    if (!isBlankLine(row)) (row.cells.length === width ? empty : ragged).add(row);
    else if (width === 1) blank.add(row);
  }

  function reportTitle(): void {
    const { first } = title;
    if (first) title.report(sink, explainTitle(first, missingFrom(namesOf(first, job), job), line));
  }

  function take(row: CsvRow): void {
    if (!table && row.line < line) {
      if (!isEmptyRow(row) || row.text.includes('"')) title.add(row);
      return;
    }
    if (!table) {
      reportTitle();
      table = new CsvTable(source, row, delimiter);
    } else if (isRecord(row)) {
      blanksBeforeRecord = blank.count;
      table.takeRow(row);
    } else {
      leaveOut(row);
    }
    if (row.lastLine > row.line && !job.quoting && looksLikeRows(row, header)) joined.add(row);
  }

  function report(): void {
    joined.report(sink, explainJoinedRows);
    blank.report(sink, explainBlankLines, blanksBeforeRecord);
    empty.report(sink, explainEmptyRows);
    ragged.report(sink, explainRaggedRows(width));
  }

  /** What was left out before an error is reported too. */
  function read(step: () => void): void {
    try {
      step();
    } catch (error) {
      report();
      throw error;
    }
  }

  const rows = new CsvRowReader(delimiter, job.quoting ?? 'double', firstLine, take);
  return {
    push: (text) => read(() => rows.push(text)),
    end() {
      read(() => rows.end());
      report();
    },
  };
}

export function openReader(source: InputSource): TextReader {
  return new LookAhead(source, (header, firstLine) => openRows(source, header, firstLine));
}
