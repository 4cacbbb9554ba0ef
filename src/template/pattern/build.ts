// From the parameters of a call to the text of each slot.
import { isPlainObject } from '../../canonical/members.js';
import { describe, invalidArgument, KeyError } from '../../errors.js';
import { indexOutsideEscapes, staysAsItIs } from '../spelling/escape.js';
import { join, type Layout, type Slot, type Values } from './layout.js';
import { invalidField } from '../fields/field-type.js';

const isOwn = Object.prototype.hasOwnProperty;

function missing(name: string, found: string, mend: string): KeyError {
  return new KeyError('MISSING_FIELD', `Expected a value, got ${found}. ${mend}`, { path: [name] });
}

function writeChecked(slot: Slot, value: unknown): string {
  const { name, after } = slot;
  if (value === undefined || value === null) {
    throw missing(name, String(value), 'A key has no spelling for it, so pass a value.');
  }
  const written = slot.coding.encode(slot.rule.write(value, name), name);
  if (slot.inHashTag && written === '') {
    throw invalidField(name, 'some text inside the {…} hash tag', value, 'Pass a longer value.');
  }
  if (slot.mayHoldStop && indexOutsideEscapes(written + after, after, 0) !== written.length) {
    const problem = `${describe(value)} cannot be told from the ${describe(after)} that follows it.`;
    const mend = 'In the template, put a character such as ":" after this placeholder.';
    throw new KeyError('AMBIGUOUS_KEY', `${problem} ${mend}`, { path: [name] });
  }
  return written;
}

export function writeSlot(slot: Slot, value: unknown): string {
  const { kept } = slot;
  const isPlain =
    kept !== undefined && typeof value === 'string' && value !== '' && staysAsItIs(value, kept);
  return isPlain ? value : writeChecked(slot, value);
}

/** Refuses anything but an object whose own members are among `names`. None at all is `{}`. */
export function checkParameters(names: readonly string[], parameters: unknown = {}): Values {
  if (typeof parameters !== 'object' || parameters === null || Array.isArray(parameters)) {
    throw invalidArgument('The parameters', 'an object', parameters);
  }
  const given = Object.keys(parameters);
  // A Map or a promise lists no members, and would pass for "no parameters": every key.
  if (given.length === 0 && !isPlainObject(parameters)) {
    throw invalidArgument('The parameters', 'a plain object', parameters);
  }
  for (const name of given) {
    if (names.includes(name)) continue;
    const message = `There is no such parameter. Pass only: ${names.join(', ') || 'nothing'}.`;
    throw new KeyError('UNEXPECTED_FIELD', message, { path: [name] });
  }
  return parameters as Values;
}

/** Finds what is wrong with parameters that are not exactly the layout's. */
function refuse({ names }: Layout, parameters: unknown): never {
  const given = Object.keys(checkParameters(names, parameters));
  const absent = names.find((name) => !given.includes(name)) ?? names[0];
  throw missing(absent, 'none', `The key needs: ${names.join(', ')}.`);
}

/** The whole key. */
export function write(layout: Layout, parameters: unknown): string {
  const { slots } = layout;
  if (slots.length === 0) {
    checkParameters([], parameters);
    return layout.head;
  }
  if (typeof parameters !== 'object' || parameters === null) refuse(layout, parameters);
  const texts = new Array<string>(slots.length);
  let count = 0;
  // for…in reads members with no look-up by name and no array of names, and takes half the time.
  for (const name in parameters) {
    if (!isOwn.call(parameters, name)) continue;
    let index = 0;
    while (slots[index].name !== name) if (++index === slots.length) refuse(layout, parameters);
    texts[index] = writeSlot(slots[index], (parameters as Values)[name]);
    count++;
  }
  if (count < slots.length) refuse(layout, parameters);
  return join(layout, texts);
}

/**
 * The text of each slot whose parameter is given. One given as `undefined` is refused: taken as
 * absent, a failed look-up of a tenant would select every tenant.
 */
export function writeSome({ names, slots }: Layout, parameters: unknown): (string | undefined)[] {
  const values = checkParameters(names, parameters);
  return slots.map((slot) =>
    slot.name in values && !(slot.name in Object.prototype && !isOwn.call(values, slot.name))
      ? writeSlot(slot, values[slot.name])
      : undefined,
  );
}

/** The texts of a run of leading parameters. */
export function writeLeading(layout: Layout, parameters: unknown): string[] {
  const texts = writeSome(layout, parameters);
  const leading = texts.filter((text) => text !== undefined);
  const gap = texts.indexOf(undefined);
  if (gap !== -1 && gap < leading.length) {
    const later = layout.names.filter((_, index) => texts[index] !== undefined).pop();
    throw missing(layout.names[gap], 'none', `A prefix with ${later} needs all that come before.`);
  }
  return leading;
}
