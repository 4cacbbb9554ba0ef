// Carries parameters from one entry to another whose fields may differ, for `canonkey/redis`.
import { unlessRejected } from '../../errors.js';
import { type FieldType, OwnHash } from '../fields/field-type.js';
import { writeSome } from '../pattern/build.js';
import type { ParameterValues } from '../pattern/compile.js';
import { readTexts } from '../pattern/parse.js';
import type { Entry } from './entry.js';

/** A value of the field `from` as one that `to` takes, or `undefined` if there is none. */
function convertValue(from: FieldType, to: FieldType, value: unknown, name: string): unknown {
  const text = from.hash ? (value as string) : unlessRejected(() => from.write(value, name));
  if (text === undefined) return undefined;
  if (to.hash && from.hash) return new OwnHash(text);
  const number = `${Number(text)}` === text ? Number(text) : undefined;
  return [value, to.read(text), number].find(
    (each) => each !== undefined && unlessRejected(() => to.write(each, name)) !== undefined,
  );
}

/** The parameters that were parsed from a key of `entry`, in a form that builds that key again. */
export function withOwnHashes(entry: Entry, parsed: ParameterValues): ParameterValues {
  const pairs = Object.entries(parsed).map(([name, value]) => [
    name,
    entry.fieldType(name)?.hash && typeof value === 'string' ? new OwnHash(value) : value,
  ]);
  return Object.fromEntries(pairs);
}

/**
 * Converts parameters of `from` to what the fields of `to` take, such as `'7'` to `7`, or a date's
 * text to a Date. They are first written and read back by `from`, so that all the parameters that
 * make one key give one result. One that is `undefined` stays so, because it selects "absent".
 */
export function convertParameters(
  from: Entry,
  to: Entry,
  parameters: unknown,
): ParameterValues | undefined {
  const texts = unlessRejected(() => writeSome(from.compiled, parameters));
  const values = texts && readTexts(from.compiled, texts);
  if (!values) return undefined;
  const pairs: [string, unknown][] = [];
  for (const [index, { name, type }] of from.compiled.slots.entries()) {
    if (texts[index] === undefined) continue;
    const target = to.fieldType(name);
    const value = Object.hasOwn(values, name) ? values[name] : undefined;
    const hasValue = value !== undefined && value !== null;
    const taken = hasValue && target ? convertValue(type, target, value, name) : value;
    if (!target || (hasValue ? taken === undefined : !target.optional)) return undefined;
    pairs.push([name, taken]);
  }
  return Object.fromEntries(pairs);
}
