// From the parameters of a call to the text of each slot, and to the key.
import { isPlainObject } from '../../canonical/members.js';
import { describe, invalidArgument, KeyError } from '../../errors.js';
import { invalidField } from '../errors.js';
import { indexOutsideEscapes, staysAsItIs } from '../spelling/escape.js';
import type { CompiledTemplate, ParameterValues, Slot, SlotTexts } from './compile.js';

const IGNORE_EXTRA = ` To pass a whole row, set the option extra: "ignore".`;

const isOwn = Object.prototype.hasOwnProperty;

function missingParameter(name: string, found: string, fix: string): KeyError {
  return new KeyError('MISSING_FIELD', `Expected a value, got ${found}. ${fix}`, { path: [name] });
}

function writeChecked(slot: Slot, value: unknown): string {
  const { name, after } = slot;
  if (value === undefined || value === null) {
    throw missingParameter(name, String(value), 'A key cannot hold it, so pass a value.');
  }
  const written = slot.spelling.encode(slot.type.write(value, name), name);
  if (slot.inHashTag && written === '') {
    throw invalidField(name, 'some text inside the {…} hash tag', value, 'Pass a longer value.');
  }
  if (slot.mayHoldStop && indexOutsideEscapes(written + after, after, 0) !== written.length) {
    const problem = `${describe(value)} cannot be told from the ${describe(after)} that follows it.`;
    const fix = 'In the template, put a character such as ":" after this placeholder.';
    throw new KeyError('AMBIGUOUS_KEY', `${problem} ${fix}`, { path: [name] });
  }
  return written;
}

export function writeSlot(slot: Slot, value: unknown): string {
  const { kept } = slot;
  const isPlain =
    kept !== undefined && typeof value === 'string' && value !== '' && staysAsItIs(value, kept);
  return isPlain ? value : writeChecked(slot, value);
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

/** Throws the error that fits parameters that are not exactly the template's. */
function throwForParameters({ names }: CompiledTemplate, parameters: unknown): never {
  const given = Object.keys(checkParameters(names, parameters, IGNORE_EXTRA));
  const absent = names.find((name) => !given.includes(name)) ?? names[0];
  throw missingParameter(absent, 'none', `The key needs: ${names.join(', ')}.`);
}

/** The key up to the slot that follows the last of `texts`. */
export function joinSlots({ head, slots }: CompiledTemplate, texts: readonly string[]): string {
  let key = head;
  for (let index = 0; index < texts.length; index++) key = key + texts[index] + slots[index].after;
  return key;
}

/** The whole key, from an object that has exactly the template's parameters. */
export function buildKey(compiled: CompiledTemplate, parameters: unknown): string {
  const { slots } = compiled;
  if (slots.length === 0) {
    checkParameters([], parameters, IGNORE_EXTRA);
    return compiled.head;
  }
  if (typeof parameters !== 'object' || parameters === null)
    throwForParameters(compiled, parameters);
  const texts = new Array<string>(slots.length);
  let count = 0;
  // for…in needs no look-up by name and no array of names, so it takes half the time.
  for (const name in parameters) {
    if (!isOwn.call(parameters, name)) continue;
    let index = 0;
    while (slots[index].name !== name)
      if (++index === slots.length) throwForParameters(compiled, parameters);
    texts[index] = writeSlot(slots[index], (parameters as ParameterValues)[name]);
    count++;
  }
  if (count < slots.length) throwForParameters(compiled, parameters);
  return joinSlots(compiled, texts);
}

/**
 * The text of each slot whose parameter is given. It throws for one that is `undefined`: if that
 * counted as absent, a failed look-up of a tenant would select every tenant.
 */
export function writeSome({ names, slots }: CompiledTemplate, parameters: unknown): SlotTexts {
  const values = checkParameters(names, parameters);
  return slots.map((slot) =>
    slot.name in values && !(slot.name in Object.prototype && !isOwn.call(values, slot.name))
      ? writeSlot(slot, values[slot.name])
      : undefined,
  );
}

/** The texts of the first few parameters. It throws if there is a gap among them. */
export function writeLeading(compiled: CompiledTemplate, parameters: unknown): string[] {
  const texts = writeSome(compiled, parameters);
  const leading = texts.filter((text) => text !== undefined);
  const gap = texts.indexOf(undefined);
  if (gap !== -1 && gap < leading.length) {
    const later = compiled.names.filter((_, index) => texts[index] !== undefined).pop();
    throw missingParameter(
      compiled.names[gap],
      'none',
      `A prefix with ${later} needs all that come before.`,
    );
  }
  return leading;
}
