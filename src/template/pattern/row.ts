// Building with `extra: 'ignore'`: the parameters are read by name from any object.
import { invalidArgument } from '../../errors.js';
import { readField } from '../../key/row-field.js';
import { joinSlots, writeSlot } from './build.js';
import type { CompiledTemplate, ParameterValues } from './compile.js';

function checkRowOfParameters(row: unknown = {}): object {
  if (typeof row === 'object' && row !== null) return row;
  throw invalidArgument('The parameters', 'an object', row);
}

/** The whole key. Each parameter is read once, and nothing else in `row` is looked at. */
export function buildFromRow(compiled: CompiledTemplate, row: unknown): string {
  const checked = checkRowOfParameters(row);
  const texts = compiled.slots.map((slot) => writeSlot(slot, readField(checked, slot.name)));
  return joinSlots(compiled, texts);
}

/** A plain object of just the template's parameters. One that `row` lacks is `undefined`. */
export function pickFromRow({ names }: CompiledTemplate, row: unknown): ParameterValues {
  const checked = checkRowOfParameters(row);
  return Object.fromEntries(names.map((name) => [name, readField(checked, name)]));
}
