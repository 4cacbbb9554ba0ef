// Turns a cell into the value of its field, and warns about a cell that it may misread.

import type { FieldReader } from '../../../declaration/field-reader.js';
import { isInputError, KeyError, messageOf, reasonOf } from '../../../errors.js';
import { BadInput, quoteName } from '../../failure.js';
import type { InputSource } from '../format.js';
import { namesOf } from './columns.js';
import { unescapeCell } from './quoting.js';
import type { CsvRow } from './rows.js';
import { type CellWarning, cellWarningFor, explainEmptyCell } from './warnings.js';

export class CellReader {
  readonly #source: InputSource;
  readonly #names: readonly string[];
  /** It is cleared after its one warning. */
  #cellWarning: CellWarning | undefined;
  #hasWarnedOfEmpty = false;

  constructor(source: InputSource, header: CsvRow, delimiter: string) {
    this.#source = source;
    this.#names = namesOf(header, source.job);
    this.#cellWarning = cellWarningFor(header, delimiter, source.job);
  }

  /** Returns `undefined` for the NULL of an optional field. */
  read(row: CsvRow, index: number, reader: FieldReader | undefined): unknown {
    try {
      const content = this.#contentOf(row, index);
      if (!reader) return content;
      const mayBeNull = content === '' && this.#source.job.isDeclared;
      return reader.read(mayBeNull ? this.#meaningOfEmpty(row, index, reader) : content);
    } catch (error) {
      if (!isInputError(error)) throw error;
      const problem = error.path?.length ? messageOf(reasonOf(error), error.path) : reasonOf(error);
      throw new KeyError(error.code, `In column ${quoteName(this.#names[index])}: ${problem}`);
    }
  }

  #contentOf({ cells, quoted, line }: CsvRow, index: number): string | null {
    const { job, sink } = this.#source;
    const cell = cells[index];
    if (cell === job.nullText) return null;
    if (this.#cellWarning?.isSign(cell, quoted?.has(index) === true)) {
      sink.warn(new BadInput(this.#cellWarning.message, { line }));
      this.#cellWarning = undefined;
    }
    return job.quoting === 'backslash' ? unescapeCell(cell) : cell;
  }

  /**
   * Only some types have an empty value. A database writes an empty value as `""` and NULL with no
   * quotes, unless the file has another text for NULL.
   */
  #meaningOfEmpty(
    { quoted, line }: CsvRow,
    index: number,
    { type, declared }: FieldReader,
  ): unknown {
    const { empty } = type;
    if (empty === undefined) return '';
    const { job, sink } = this.#source;
    const hasNullText = job.nullText !== undefined || job.quoting === 'backslash';
    if (hasNullText || quoted?.has(index)) return empty;
    if (declared.orNull || declared.optional) return null;
    if (!this.#hasWarnedOfEmpty) {
      sink.warn(new BadInput(explainEmptyCell(index, declared.type), { line }));
    }
    this.#hasWarnedOfEmpty = true;
    return empty;
  }
}
