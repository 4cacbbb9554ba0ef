// Turns the rows under a header into records.
import { isInputError, KeyError } from '../../../errors.js';
import { BadInput, misuse, quoteName } from '../../failure.js';
import type { Job, Quoting } from '../../job.js';
import { valueInToken } from '../../tokens.js';
import type { InputRecord, InputSource } from '../format.js';
import { foldName, type KeyColumn, keyColumnsOf } from './columns.js';
import type { CsvHeader } from './header.js';
import { startsFormula, unescapeCell, writeCell } from './quoting.js';
import { BAD_QUOTES, type CsvRow, isBlankRow } from './rows.js';

/** A sign in a key's cell that the user may not mean it exactly as it is written. */
interface CellWarning {
  readonly sign: RegExp;
  readonly warning: string;
}

const MAYBE_ESCAPED: CellWarning = {
  sign: /\\[\\nt]|^\\N$/,
  warning:
    'A backslash in this row is read as plain text. If psql or the mariadb or mysql client wrote this file, pass --quoting backslash. To hide this warning, pass --quoting double.',
};

const MAYBE_SPACED: CellWarning = {
  sign: /^ /,
  warning:
    'This file has a space after each delimiter, and that space is part of the key. To hide this warning, pass --delimiter.',
};

const REPEATED_HEADER =
  'This row repeats the header, and is read as a record. If files were joined, pass each with its own --file.';

function cellWarningFor({ cells, delimiter }: CsvHeader, job: Job): CellWarning | undefined {
  if (delimiter === '\t') return job.quoting ? undefined : MAYBE_ESCAPED;
  const isSpaced = cells.length > 1 && cells.slice(1).every((name) => name.startsWith(' '));
  return isSpaced && !job.delimiter ? MAYBE_SPACED : undefined;
}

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
  /** The names of the key's fields, or `undefined` for `decode`, where a token holds the key. */
  readonly names: readonly string[] | undefined;
  readonly #source: InputSource;
  readonly #header: CsvHeader;
  readonly #quoting: Quoting;
  readonly #columns: readonly KeyColumn[];
  /** When all columns make the key, those without a name must be empty. */
  readonly #unnamed: readonly number[];
  /** It is cleared after its one warning. */
  #cellWarning: CellWarning | undefined;
  #hasRepeatedHeader = false;

  constructor(source: InputSource, header: CsvHeader, quoting: Quoting) {
    const { job, sink } = source;
    this.#source = source;
    this.#header = header;
    this.#quoting = quoting;
    this.#columns = keyColumnsOf(header, job);
    this.#unnamed = job.fields ? [] : header.cells.flatMap((name, i) => (name.trim() ? [] : [i]));
    this.#cellWarning = cellWarningFor(header, job);
    this.names = job.command === 'decode' ? undefined : this.#columns.map(({ name }) => name);
    if (!this.names && this.#columns.length > 1) {
      throw misuse('decode reads tokens from one column. Name that column with --fields.');
    }
    const arrangement = JSON.stringify([header.delimiter, ...header.cells.map(foldName)]);
    sink.begin(arrangement, job.append ? this.#headerWith(job.append) : header.text);
  }

  addCell(row: string, content: string): string {
    const { delimiter } = this.#header;
    return row + delimiter + writeCell(content, delimiter, this.#quoting);
  }

  takeRow(row: CsvRow): void {
    const { line, text } = row;
    if (line <= this.#header.line || isBlankRow(row)) return;
    const { decoder, sink } = this.#source;
    if (!this.#hasRepeatedHeader && this.#isLikeHeader(text)) {
      this.#hasRepeatedHeader = true;
      sink.warn(new BadInput(REPEATED_HEADER, { line }));
    }
    let problem = decoder.findBadBytes(text, { line, column: 1 });
    try {
      if (!problem) sink.take(new CsvRecord(this, text, this.#readRow(row)));
    } catch (error) {
      if (!isInputError(error)) throw error;
      problem = new BadInput(error.message, { line });
    }
    if (problem) sink.reject(problem);
  }

  /** Joining files also leaves the byte-order mark of each before its header. */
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

  #checkCells({ cells, hasBadQuotes }: CsvRow): void {
    if (hasBadQuotes) throw new KeyError('INVALID_ARGUMENT', BAD_QUOTES);
    const { cells: names, line } = this.#header;
    if (cells.length !== names.length) {
      const problem = `The row has ${cells.length} cell${cells.length > 1 ? 's' : ''}, but the header on line ${line} has ${names.length}.`;
      const fix =
        cells.length > names.length
          ? 'Put quotes around a cell that contains the delimiter, or check --delimiter.'
          : 'Add the missing cells, or put quotes around a cell that contains a line break.';
      const mayBeTitle = cells.length > names.length && !this.#source.job.fields;
      const title = mayBeTitle
        ? ` If line ${line} is a title, name the columns with --fields.`
        : '';
      throw new KeyError('INVALID_ARGUMENT', `${problem} ${fix}${title}`);
    }
    for (const index of this.#unnamed) {
      if (cells[index] === '') continue;
      const fix = 'Give it a name, or choose the columns with --fields.';
      throw new KeyError('INVALID_ARGUMENT', `Column ${index + 1} has a value but no name. ${fix}`);
    }
  }

  #readRow(row: CsvRow): unknown {
    this.#checkCells(row);
    const values = this.#columns.map((column) => this.#readCell(row, column));
    return this.names ? values : valueInToken(String(values[0] ?? ''), this.#source.job.dotnet);
  }

  #readCell({ cells, line }: CsvRow, { name, index, read }: KeyColumn): unknown {
    const cell = cells[index];
    if (cell === this.#source.job.nullText) return null;
    if (this.#cellWarning?.sign.test(cell)) {
      this.#source.sink.warn(new BadInput(this.#cellWarning.warning, { line }));
      this.#cellWarning = undefined;
    }
    try {
      const content = this.#quoting === 'backslash' ? unescapeCell(cell) : cell;
      return read && content !== null ? read(content) : content;
    } catch (error) {
      if (!isInputError(error)) throw error;
      throw new KeyError(error.code, `In column ${quoteName(name)}: ${error.message}`);
    }
  }
}
