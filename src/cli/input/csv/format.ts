// The CSV and TSV input format: a header, and one record a row.
import { BadInput } from '../../failure.js';
import type { InputSource, TextReader } from '../format.js';
import { wantedColumns } from './columns.js';
import { type CsvHeader, HeaderFinder } from './header.js';
import { CsvRowReader } from './rows.js';
import { CsvTable } from './table.js';

export function openReader(source: InputSource): TextReader {
  const { job, file, decoder } = source;
  const quoting = job.quoting ?? 'double';
  const finder = new HeaderFinder({
    delimiter: quoting === 'backslash' ? '\t' : job.delimiter,
    prefersTabs: /\.tsv$/i.test(file),
    quoting,
    columns: wantedColumns(job),
  });
  let rows: CsvRowReader | undefined;

  function startRows(findHeader: () => CsvHeader | undefined): void {
    let header: CsvHeader | undefined;
    try {
      header = findHeader();
    } catch (error) {
      // In the wrong encoding, the name of a column may not be recognised.
      const badBytes = decoder.findBadBytes(finder.head, { line: 1, column: 1 });
      throw error instanceof BadInput ? (badBytes ?? error) : error;
    }
    if (!header) return;
    const badBytes = decoder.findBadBytes(header.text, { line: header.line, column: 1 });
    if (badBytes) throw badBytes;
    const table = new CsvTable(source, header, quoting);
    rows = new CsvRowReader(header.delimiter, quoting, (row) => table.takeRow(row));
    rows.push(finder.head + finder.unread);
  }

  return {
    push: (text) => (rows ? rows.push(text) : startRows(() => finder.push(text))),
    end() {
      if (!rows) startRows(() => finder.end());
      rows?.end();
    },
  };
}
