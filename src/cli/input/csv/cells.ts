// Turns a cell into the value of its field, and warns about a cell that it may misread.

import { isInputError, KeyError, messageOf, reasonOf } from '../../../errors.js';
import { BadInput, quoteName } from '../../failure.js';
import type { InputFieldReader } from '../../job.js';
import type { Span } from '../../span.js';
import type { InputSource } from '../format.js';
import { namesOf } from './columns.js';
import { unescapeCell } from './quoting.js';
import type { CsvRow, ScannedRow } from './row.js';
import { type CellWarning, cellWarningFor, explainEmptyCell } from './warnings.js';

export class CellReader {
  readonly #source: InputSource;
  readonly #names: readonly string[];
  /** It is cleared after its one warning. */
  #cellWarning: CellWarning | undefined;
  #hasWarnedOfEmpty = false;
  /** The bytes of the text that stands for NULL, or -1. */
  readonly #nullSize: number;

  constructor(source: InputSource, header: CsvRow, delimiter: string) {
    const { nullText } = source.job;
    this.#source = source;
    this.#nullSize = nullText === undefined ? -1 : Buffer.byteLength(nullText);
    this.#names = namesOf(header, source.job);
    this.#cellWarning = cellWarningFor(header, delimiter, source.job);
  }

  /** Returns `undefined` for the NULL of an optional field. */
  read(row: ScannedRow, index: number, reader: InputFieldReader | undefined): unknown {
    try {
      const content = this.#contentOf(row, index);
      if (!reader) return content;
      const mayBeNull = content === '' && this.#source.job.isDeclared;
      return reader.readWritten(mayBeNull ? this.#meaningOfEmpty(row, index, reader) : content);
    } catch (error) {
      if (!isInputError(error)) throw error;
      const problem = error.path?.length ? messageOf(reasonOf(error), error.path) : reasonOf(error);
      throw new KeyError(error.code, `In column ${quoteName(this.#names[index])}: ${problem}`);
    }
  }

  /** The bytes of a cell that is its own value as a string, and that can get no warning. */
  spanOf(row: ScannedRow, index: number): Span | undefined {
    return row.sizeOf(index) === this.#nullSize ? undefined : row.plainCell(index);
  }

  #contentOf(row: ScannedRow, index: number): string | null {
    const { job, sink } = this.#source;
    const cell = row.cell(index);
    if (cell === job.nullText) return null;
    if (this.#cellWarning?.isSign(cell, row.isQuoted(index))) {
      sink.warn(new BadInput(this.#cellWarning.message, { line: row.line }));
      this.#cellWarning = undefined;
    }
    return job.quoting === 'backslash' ? unescapeCell(cell) : cell;
  }

  /**
   * Only some types have an empty value. A database writes an empty value as `""` and NULL with no
   * quotes, unless the file has another text for NULL.
   */
  #meaningOfEmpty(row: ScannedRow, index: number, { type, declared }: InputFieldReader): unknown {
    const { empty } = type;
    if (empty === undefined) return '';
    const { job, sink } = this.#source;
    const hasNullText = job.nullText !== undefined || job.quoting === 'backslash';
    if (hasNullText || row.isQuoted(index)) return empty;
    if (declared.orNull || declared.optional) return null;
    if (!this.#hasWarnedOfEmpty) {
      sink.warn(new BadInput(explainEmptyCell(index, declared.type), { line: row.line }));
    }
    this.#hasWarnedOfEmpty = true;
    return empty;
  }
}
