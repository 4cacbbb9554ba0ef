// Building with `extra: 'ignore'`: the parameters are read by name from any object.
import { isKey } from '../../canonical/classify.js';
import { invalidArgument } from '../../errors.js';
import { fieldOfRow } from '../../key/row-field.js';
import { joinSlots, writeSlot } from './build.js';
import type { CompiledTemplate, ParameterValues } from './compile.js';
import { checkNoLookalike, lookalikesIn } from './lookalike.js';
import type { LengthLimit } from './max-bytes.js';

export type RowCheck = (row: unknown) => object;

/** A promise, a Map or a URLSearchParams has values, but not as its members. */
const hidesValues = (row: object): boolean =>
  typeof (row as Partial<Promise<unknown>>).then === 'function' ||
  (Symbol.iterator in row && !isKey(row));

/**
 * Makes the check of a row, which throws where different rows would get one key. `plainText` and
 * `text` are searched for placeholders in another syntax, as `lookalikesIn` says.
 */
export function rowCheck(
  { names, slots }: CompiledTemplate,
  plainText: string,
  text: string,
): RowCheck {
  const lookalikes = lookalikesIn(names, plainText, text);
  const isAllOptional = slots.length > 0 && slots.every((slot) => slot.marks);
  return (row = {}) => {
    if (typeof row !== 'object' || row === null || (isAllOptional && hidesValues(row))) {
      throw invalidArgument('The parameters', 'an object that has them as members', row);
    }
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
