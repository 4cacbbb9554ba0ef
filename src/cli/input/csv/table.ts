// Turns the rows under a header into records.
import { isInputError } from '../../../errors.js';
import { BadInput, misuse, quoteName } from '../../failure.js';
import type { KeyField, Quoting } from '../../job.js';
import { valueInToken } from '../../tokens.js';
import type { InputRecord, InputSource } from '../format.js';
import { checkSameValue } from '../two-names.js';
import { CellReader } from './cells.js';
import { comparableNames, foldName, type KeyColumn, keyColumnsOf, showColumn } from './columns.js';
import { startsFormula, writeCell } from './quoting.js';
import { checkAgainstHeader } from './row-check.js';
import type { CsvRow } from './rows.js';
import { explainAbsentColumns, REPEATED_HEADER } from './warnings.js';

class CsvRecord implements InputRecord {
  readonly names: readonly string[] | undefined;
  readonly value: unknown;
  readonly #text: string;
  readonly #table: CsvTable;

  constructor(table: CsvTable, text: string, value: unknown) {
    this.names = table.names;
    this.value = value;
    this.#text = text;
    this.#table = table;
  }

  echo(): string {
    return this.#text;
  }

  echoWith(_name: string, result: string): string {
    return this.#table.addCell(this.#text, result);
  }
}

export class CsvTable {
  /** The names of the key's fields, or `undefined` if a record's value is the whole key. */
  readonly names: readonly string[] | undefined;
  readonly #source: InputSource;
  readonly #header: CsvRow;
  readonly #delimiter: string;
  readonly #quoting: Quoting;
  readonly #columns: readonly KeyColumn[];
  /** When all columns make the key, those that have no name in the header. */
  readonly #unnamed: ReadonlySet<number>;
  readonly #cells: CellReader;
  readonly #checkRow: (row: CsvRow) => void;
  /** It is cleared after the one warning of a row that repeats the header. */
  #watchesForHeader: boolean;

  constructor(source: InputSource, header: CsvRow, delimiter: string) {
    const { job, sink, decoder } = source;
    const badBytes = decoder.findBadBytes(header.text, { line: header.line, column: 1 });
    if (badBytes) throw badBytes;
    this.#source = source;
    this.#header = header;
    this.#delimiter = delimiter;
    this.#quoting = job.quoting ?? 'double';
    this.#columns = keyColumnsOf(header, source);
    this.#unnamed = new Set(
      job.fields ? [] : header.cells.flatMap((name, i) => (name.trim() ? [] : [i])),
    );
    this.#checkRow = checkAgainstHeader(header, this.#unnamed, job);
    this.#watchesForHeader = job.headerLine !== 0;
    this.#cells = new CellReader(source, header, delimiter);
    const absent = job.fields?.filter((_, i) => this.#columns[i].indexes.length === 0) ?? [];
    if (absent.length > 0) {
      sink.warn(new BadInput(explainAbsentColumns(absent.map(showColumn)), { line: header.line }));
    }
    if (job.command === 'decode' && this.#columns.length > 1) {
      throw misuse('decode reads tokens from one column. Name that column with --fields.');
    }
    const namesVary = job.command === 'decode' || (job.headerLine && this.#unnamed.size > 0);
    this.names = namesVary ? undefined : this.#columns.map(({ name }) => name);
    const arrangement = JSON.stringify([
      delimiter,
      comparableNames(header.cells.map((cell) => cell.trim())),
    ]);
    if (job.headerLine === 0) sink.begin(arrangement);
    else sink.begin(arrangement, job.append ? this.#headerWith(job.append) : header.text);
  }

  addCell(row: string, content: string): string {
    return row + this.#delimiter + writeCell(content, this.#delimiter, this.#quoting);
  }

  takeRow(row: CsvRow): void {
    const { line, text } = row;
    const { decoder, sink } = this.#source;
    if (this.#watchesForHeader && this.#isLikeHeader(text)) {
      this.#watchesForHeader = false;
      sink.warn(new BadInput(REPEATED_HEADER, { line }));
    }
    let problem = decoder.findBadBytes(text, { line, column: 1 });
    try {
      if (!problem) sink.take(new CsvRecord(this, text, this.#readRow(row)));
    } catch (error) {
      if (!isInputError(error)) throw error;
      problem = new BadInput(error.message, { line });
    }
    if (!problem) return;
    const span = row.lastLine > line ? ` The row has the lines ${line} to ${row.lastLine}.` : '';
    sink.reject(new BadInput(problem.message + span, problem.place));
  }

  /** In files that were joined into one, a byte-order mark may stand before each header. */
  #isLikeHeader(text: string): boolean {
    return (text[0] === '\ufeff' ? text.slice(1) : text) === this.#header.text;
  }

  #headerWith(name: string): string {
    const { cells, text, line } = this.#header;
    if (startsFormula(name)) {
      const fix = 'Choose a name that does not start with =, +, - or @.';
      throw misuse(`A spreadsheet would run ${quoteName(name)} as a formula. ${fix}`);
    }
    if (cells.some((cell) => foldName(cell) === foldName(name))) {
      const problem = `The header already has a column ${quoteName(name)}.`;
      throw new BadInput(`${problem} Give --append another name.`, { line });
    }
    try {
      return this.addCell(text, name);
    } catch (error) {
      throw isInputError(error) ? misuse(`--append ${error.message}`) : error;
    }
  }

  #readRow(row: CsvRow): unknown {
    this.#checkRow(row);
    const values = this.#columns.map((column, i) => this.#readField(row, column, i));
    if (this.names) return values;
    const { command, dotnet } = this.#source.job;
    if (command === 'decode') return valueInToken(String(values[0] ?? ''), dotnet);
    // An empty cell in a column with no name is padding. Leaving it out gives a row the same key with
    // and without --header-line.
    const entries = this.#columns.flatMap(({ name, indexes: [index], reader }, i) =>
      this.#unnamed.has(index) && row.cells[index] === '' && !reader ? [] : [[name, values[i]]],
    );
    return Object.fromEntries(entries);
  }

  #readField(row: CsvRow, { indexes, reader }: KeyColumn, position: number): unknown {
    if (indexes.length === 0) return undefined;
    const value = this.#cells.read(row, indexes[0], reader);
    if (indexes.length > 1) {
      const field = this.#source.job.fields?.[position] as KeyField;
      checkSameValue(field, value, this.#cells.read(row, indexes[1], reader));
    }
    return value;
  }
}
