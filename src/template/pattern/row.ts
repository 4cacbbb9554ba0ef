// Building with `extra: 'ignore'`: the parameters are read by name from any object.
import { invalidArgument } from '../../errors.js';
import { readField } from '../../key/row-field.js';
import { joinSlots, writeSlot } from './build.js';
import type { Layout, ParameterValues } from './layout.js';

function checkRowOfParameters(row: unknown = {}): object {
  if (typeof row === 'object' && row !== null) return row;
  throw invalidArgument('The parameters', 'an object', row);
}

/** The whole key. Each parameter is read once, and nothing else in `row` is looked at. */
export function buildFromRow(layout: Layout, row: unknown): string {
  const checked = checkRowOfParameters(row);
  const texts = layout.slots.map((slot) => writeSlot(slot, readField(checked, slot.name)));
  return joinSlots(layout, texts);
}

/** A plain object of just the layout's parameters. One that `row` lacks is `undefined`. */
export function pickFromRow({ names }: Layout, row: unknown): ParameterValues {
  const checked = checkRowOfParameters(row);
  return Object.fromEntries(names.map((name) => [name, readField(checked, name)]));
}
