// Carries parameters from one entry to another whose fields may differ, for `canonkey/redis`.
import { unlessRejected } from '../../errors.js';
import { writeSome } from '../pattern/build.js';
import type { ParameterValues } from '../pattern/compile.js';
import { readTexts } from '../pattern/parse.js';
import type { Entry } from './entry.js';

/**
 * Converts parameters of `from` to what the fields of `to` take, such as `'7'` to `7`, or a date's
 * text to a Date. They are first written and read back by `from`, so that all the parameters that
 * make one key give one result.
 */
export function convertParameters(
  from: Entry,
  to: Entry,
  parameters: unknown,
): ParameterValues | undefined {
  const values = unlessRejected(() =>
    readTexts(from.compiled, writeSome(from.compiled, parameters)),
  );
  if (!values) return undefined;
  const pairs: [string, unknown][] = [];
  for (const [name, value] of Object.entries(values)) {
    const target = to.fieldType(name);
    const text = unlessRejected(() => from.fieldType(name)?.write(value, name));
    if (!target || text === undefined) return undefined;
    const number = `${Number(text)}` === text ? Number(text) : undefined;
    const taken = [value, target.read(text), number].find(
      (each) => each !== undefined && unlessRejected(() => target.write(each, name)) !== undefined,
    );
    if (taken === undefined) return undefined;
    pairs.push([name, taken]);
  }
  return Object.fromEntries(pairs);
}
