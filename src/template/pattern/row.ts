import { invalidArgument } from '../../errors.js';
import {
  fieldOfRow,
  hasEntryFor,
  hiddenFields,
  isEntryList,
  isKeyOrClone,
} from '../../rows/field-of-row.js';
import { joinSlots, writeSlot } from './build.js';
import type { CompiledTemplate, ParameterValues } from './compile.js';
import { checkNoLookalike, lookalikesIn } from './lookalike.js';
import type { LengthLimit } from './max-bytes.js';

export type RowCheck = (row: unknown) => object;

/** A promise or a Map has values, but not as its members. */
const hidesValues = (row: object): boolean =>
  typeof (row as Partial<Promise<unknown>>).then === 'function' ||
  (Symbol.iterator in row && !isKeyOrClone(row) && !isEntryList(row));

/**
 * Makes the check of a row, which throws where different rows would get one key. `plainText` and
 * `text` are searched for placeholders in another syntax, as `lookalikesIn` says.
 */
export function parameterRowCheck(
  { names, slots }: CompiledTemplate,
  plainText: string,
  text: string,
): RowCheck {
  const lookalikes = lookalikesIn(names, plainText, text);
  const hasOptional = slots.some((slot) => slot.marks);
  const isAllOptional = hasOptional && slots.every((slot) => slot.marks);
  return (row = {}) => {
    if (typeof row !== 'object' || row === null) {
      throw invalidArgument('The parameters', 'an object that has them as members', row);
    }
    if (isAllOptional ? hidesValues(row) : hasOptional && hasEntryFor(row, names))
      throw hiddenFields(row);
    checkNoLookalike(lookalikes, row);
    return row;
  };
}

/** The whole key. Each parameter is read once, and no other member of `row` is read. */
export function buildFromRow(compiled: CompiledTemplate, row: object, limit?: LengthLimit): string {
  const texts = compiled.slots.map((slot) => writeSlot(slot, fieldOfRow(row, slot.name), limit));
  return joinSlots(compiled, texts);
}

/** A plain object of just the template's parameters. One that `row` lacks is `undefined`. */
export function pickFromRow({ names }: CompiledTemplate, row: object): ParameterValues {
  return Object.fromEntries(names.map((name) => [name, fieldOfRow(row, name)]));
}
