// Turns a cell into the value of its field, and warns about a cell that it may misread.
import { isInputError, KeyError, messageOf, reasonOf } from '../../../errors.js';
import { BadInput, quoteName } from '../../failure.js';
import type { FieldType } from '../../job.js';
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
  read(row: CsvRow, index: number, type: FieldType | undefined): unknown {
    try {
      const content = this.#contentOf(row, index);
      if (!type) return content;
      const mayBeNull = content === '' && this.#source.job.isDeclared;
      return type.read(mayBeNull ? this.#meaningOfEmpty(row, index, type) : content);
    } catch (error) {
      if (!isInputError(error)) throw error;
      const problem = error.path?.length ? messageOf(reasonOf(error), error.path) : reasonOf(error);
      throw new KeyError(error.code, `In column ${quoteName(this.#names[index])}: ${problem}`);
    }
  }

  #contentOf({ cells, line }: CsvRow, index: number): string | null {
    const { job, sink } = this.#source;
    const cell = cells[index];
    if (cell === job.nullText) return null;
    if (this.#cellWarning?.sign.test(cell)) {
      sink.warn(new BadInput(this.#cellWarning.message, { line }));
      this.#cellWarning = undefined;
    }
    return job.quoting === 'backslash' ? unescapeCell(cell) : cell;
  }

  /**
   * Only a string and bytes can be empty. A database writes an empty value as `""` and NULL with no
   * quotes, unless the file has another text for NULL.
   */
  #meaningOfEmpty({ quotedEmpty, line }: CsvRow, index: number, type: FieldType): unknown {
    if (type.name !== 'string' && type.name !== 'bytes') return '';
    const { job, sink } = this.#source;
    const empty = type.name === 'string' ? '' : new Uint8Array();
    const hasNullText = job.nullText !== undefined || job.quoting === 'backslash';
    if (hasNullText || quotedEmpty?.has(index)) return empty;
    if (type.allowsNull) return null;
    if (!this.#hasWarnedOfEmpty) {
      sink.warn(new BadInput(explainEmptyCell(index, type.name), { line }));
    }
    this.#hasWarnedOfEmpty = true;
    return empty;
  }
}
