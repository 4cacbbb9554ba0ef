// The CSV and TSV input format: a header, and one record a row. Every line with data either becomes
// a record or is named on standard error, and this file decides which.
import type { InputSource, TextReader } from '../format.js';
import { HeadReader } from './head.js';
import type { HeadRow } from './header.js';
import { type CsvRow, CsvRowReader, isEmptyRow } from './rows.js';
import { CsvTable } from './table.js';
import {
  explainEmptyRows,
  explainJoinedRows,
  explainRaggedRows,
  explainTitle,
  looksLikeRows,
  RowList,
} from './warnings.js';

function openRows(
  source: InputSource,
  { delimiter, line }: HeadRow,
  firstLine: number,
): TextReader {
  const { job, sink } = source;
  const title = new RowList();
  const empty = new RowList();
  const ragged = new RowList();
  const joined = new RowList();
  let table: CsvTable | undefined;
  let width = 0;

  const isBlankLine = ({ cells, text }: CsvRow) => cells.length === 1 && text.trim() === '';

  function isRecord(row: CsvRow): boolean {
    if (job.keepEmpty) return width === 1 || !isBlankLine(row);
    // A quoted empty cell is a value. Unquoted, it may as well be the padding of a spreadsheet.
    return !isEmptyRow(row) || (row.cells.length === width && row.text.includes('"'));
  }

  function take(row: CsvRow): void {
    if (table) {
      if (isRecord(row)) table.takeRow(row);
      else if (!isBlankLine(row)) (row.cells.length === width ? empty : ragged).add(row);
    } else if (row.line < line) {
      if (!isEmptyRow(row) || row.text.includes('"')) title.add(row);
    } else {
      title.report(sink, explainTitle(line));
      table = new CsvTable(source, row, delimiter);
      width = row.cells.length;
    }
    const mayBeJoined = row.lastLine > row.line && table && !job.quoting;
    if (mayBeJoined && looksLikeRows(row, delimiter, width)) joined.add(row);
  }

  function report(): void {
    joined.report(sink, explainJoinedRows);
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
  return new HeadReader(source, (header, firstLine) => openRows(source, header, firstLine));
}
