// From the parameters of a call to the text of each slot, and to the key.
import { isPlainObject } from '../../canonical/members.js';
import { describe, invalidArgument, KeyError } from '../../errors.js';
import { fieldOfRow } from '../../rows/field-of-row.js';
import { invalidField } from '../errors.js';
import { indexOutsideEscapes, staysAsItIs } from '../spelling/escape.js';
import type { CompiledTemplate, ParameterValues, Slot, SlotTexts } from './compile.js';
import { checkNoLookalike, lookalikesIn } from './lookalike.js';
import { checkValueLength, type LengthLimit } from './max-bytes.js';

const isOwn = Object.prototype.hasOwnProperty;

function missingParameter(name: string, found: string, fix: string): KeyError {
  return new KeyError('MISSING_FIELD', `Expected a value, got ${found}. ${fix}`, { path: [name] });
}

function writeChecked(slot: Slot, value: unknown, limit: LengthLimit | undefined): string {
  const { name, after, marks } = slot;
  if (value === undefined || value === null) {
    if (marks) return value === null ? marks.null : marks.absent;
    throw missingParameter(name, String(value), 'Pass one, or declare it with field.optional().');
  }
  const text = slot.type.write(value, name);
  if (limit) checkValueLength(text, name, limit);
  const written = slot.spelling.encode(text, name);
  if (slot.inHashTag && written === '') {
    throw invalidField(name, 'some text inside the {…} hash tag', value, 'Pass a longer value.');
  }
  if (slot.mayHoldStop && indexOutsideEscapes(written + after, after, 0) !== written.length) {
    const problem = `${describe(value)} cannot be told from the ${describe(after)} that follows it.`;
    const fix = 'In the template, put a character such as ":" after this placeholder.';
    throw new KeyError('AMBIGUOUS_KEY', `${problem} ${fix}`, { path: [name] });
  }
  return marks ? marks.value + written : written;
}

export function writeSlot(slot: Slot, value: unknown, limit?: LengthLimit): string {
  const { kept } = slot;
  const isPlain =
    kept !== undefined && typeof value === 'string' && value !== '' && staysAsItIs(value, kept);
  return isPlain ? value : writeChecked(slot, value, limit);
}

/** Throws unless this is an object whose own members are among `names`. `undefined` means `{}`. */
export function checkParameters(
  names: readonly string[],
  parameters: unknown = {},
  otherFix = '',
): ParameterValues {
  if (typeof parameters !== 'object' || parameters === null || Array.isArray(parameters)) {
    throw invalidArgument('The parameters', 'an object', parameters);
  }
  const given = Object.keys(parameters);
  // A Map or a promise lists no members. Taken as "no parameters", it would select every key.
  if (given.length === 0 && !isPlainObject(parameters)) {
    throw invalidArgument('The parameters', 'a plain object', parameters);
  }
  for (const name of given) {
    if (names.includes(name)) continue;
    const message = `There is no such parameter. Pass only: ${names.join(', ') || 'nothing'}.${otherFix}`;
    throw new KeyError('UNEXPECTED_FIELD', message, { path: [name] });
  }
  return parameters as ParameterValues;
}

/** Throws for a member that is not a parameter, with the advice that fits. */
function refuseExtra({ text, names }: CompiledTemplate, parameters: object): void {
  // If the member was meant to be in the key, the advice to ignore it would merge different keys.
  checkNoLookalike(lookalikesIn(names, text), parameters);
  const fix =
    names.length === 0
      ? ' A placeholder is written %name%.'
      : ' To pass a whole row, set the option extra: "ignore".';
  checkParameters(names, parameters, fix);
}

/** The key up to the slot that follows the last of `texts`. */
export function joinSlots({ head, slots }: CompiledTemplate, texts: readonly string[]): string {
  let key = head;
  for (let index = 0; index < texts.length; index++) key = key + texts[index] + slots[index].after;
  return key;
}

/** Adds the texts of the parameters that `for…in` did not give, or throws if one is needed. */
function writeLeftOut({ slots }: CompiledTemplate, parameters: object, texts: string[]): void {
  for (const [index, slot] of slots.entries()) {
    if (texts[index] !== undefined) continue;
    if (!slot.marks) {
      const needed = slots.filter(({ marks }) => !marks).map(({ name }) => name);
      throw missingParameter(slot.name, 'none', `The key needs: ${needed.join(', ')}.`);
    }
    // for…in does not list the getter of a class, so the value is read by its name.
    texts[index] = writeSlot(slot, fieldOfRow(parameters, slot.name));
  }
}

/** The whole key, from an object that has only the template's parameters. */
export function buildKey(
  compiled: CompiledTemplate,
  parameters: unknown = {},
  limit?: LengthLimit,
): string {
  const { slots } = compiled;
  if (typeof parameters !== 'object') checkParameters([], parameters);
  const values = parameters as ParameterValues;
  const texts = new Array<string>(slots.length);
  let count = 0;
  // for…in needs no look-up by name and no array of names, so it takes half the time.
  for (const name in values) {
    if (!isOwn.call(values, name)) continue;
    let index = 0;
    while (index < slots.length && slots[index].name !== name) index++;
    if (index === slots.length) refuseExtra(compiled, values);
    texts[index] = writeSlot(slots[index], values[name], limit);
    count++;
  }
  if (count === 0) checkParameters([], values);
  if (count < slots.length) writeLeftOut(compiled, values, texts);
  return joinSlots(compiled, texts);
}

/**
 * The text of each slot whose parameter is given. A parameter that is `undefined` throws, or selects
 * "absent" if it is optional. If it meant any value, an unknown tenant would select every tenant.
 */
export function writeSome(
  { names, slots }: CompiledTemplate,
  parameters: unknown,
  limit?: LengthLimit,
): SlotTexts {
  const values = checkParameters(names, parameters);
  return slots.map((slot) =>
    slot.name in values && !(slot.name in Object.prototype && !isOwn.call(values, slot.name))
      ? writeSlot(slot, values[slot.name], limit)
      : undefined,
  );
}

/** The texts of the first few parameters. It throws if there is a gap among them. */
export function writeLeading(
  compiled: CompiledTemplate,
  parameters: unknown,
  limit?: LengthLimit,
): string[] {
  const texts = writeSome(compiled, parameters, limit);
  const leading = texts.filter((text) => text !== undefined);
  const gap = texts.indexOf(undefined);
  if (gap !== -1 && gap < leading.length) {
    const later = compiled.names.filter((_, index) => texts[index] !== undefined).pop();
    const { name, marks } = compiled.slots[gap];
    const fix = marks ? ' For "absent", pass undefined.' : '';
    throw missingParameter(
      name,
      'none',
      `A prefix with ${later} needs all that come before.${fix}`,
    );
  }
  return leading;
}
