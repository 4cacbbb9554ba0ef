// A set of name/value pairs, as a JSON column holds it.
import { classify, isRecord } from '../../canonical/classify.js';
import { MAX_BYTES, MAX_DEPTH } from '../../canonical/limits.js';
import type { Members } from '../../canonical/members.js';
import { findStringEnd, parseJson } from '../../canonical/read/json.js';
import { checkJsonSize } from '../../canonical/read/size.js';
import { describe, isInputError, KeyError } from '../../errors.js';
import type { DeclaredType } from './declared-type.js';
import { isRoundedByDouble } from './numeral.js';

/** Throws if a number in valid JSON text would be rounded. */
function checkNumbers(json: string): void {
  const quoteOrNumber = /"|-?\d[\d.eE+-]*/g;
  for (let match = quoteOrNumber.exec(json); match; match = quoteOrNumber.exec(json)) {
    const [found] = match;
    if (found === '"') {
      quoteOrNumber.lastIndex = findStringEnd(json, match.index + 1) + 1;
    } else if (isRoundedByDouble(found)) {
      const message = `the number ${describe(found)} would be rounded to ${Number(found)}. Write it as a string.`;
      throw new KeyError('INVALID_FIELD', message);
    }
  }
}

function readText(json: string): Members | undefined {
  if (!/^\s*\{/.test(json)) return undefined;
  checkJsonSize(json);
  let pairs: unknown;
  try {
    pairs = parseJson(json);
  } catch (cause) {
    if (!isInputError(cause) || cause.code === 'TOO_DEEP') throw cause;
    if (cause.code === 'UNSAFE_INTEGER') checkNumbers(json);
    const problem =
      cause.code === 'DUPLICATE_NAME'
        ? 'this name comes twice in the JSON text. Keep one, or put both values in an array.'
        : `the text ${describe(json)} is not valid JSON. Write it with JSON.stringify.`;
    throw new KeyError('INVALID_FIELD', problem, { path: cause.path ?? [], cause });
  }
  checkNumbers(json);
  return pairs as Members;
}

/** Throws at the first value that JSON cannot hold. */
function checkJsonData(pairs: Members): void {
  const path: (string | number)[] = [];
  let count = 0;
  // It returns false at a limit of keys. The writer then tells a cycle from a value that is too large.
  function check(value: unknown): boolean {
    if (path.length > MAX_DEPTH || count++ > MAX_BYTES) return false;
    const kind = classify(value);
    if (kind === 'scalar') return true;
    if (kind !== 'array' && kind !== 'record') {
      const message = `expected JSON data, got ${describe(value)}, which a JSON column cannot give back. Put a string in its place, or declare it as a field of its own.`;
      throw new KeyError('INVALID_FIELD', message, { path });
    }
    const steps = kind === 'array' ? (value as unknown[]).keys() : Object.keys(value as Members);
    for (const step of steps) {
      const child = (value as Members)[step];
      if (child === undefined && kind === 'record') continue;
      path.push(step);
      if (!check(child)) return false;
      path.pop();
    }
    return true;
  }
  check(pairs);
}

export const objectType: DeclaredType<Members> = {
  expected: 'a JSON object, such as {"env":"prod"}',
  readText,
  readValue(given) {
    if (!isRecord(given)) return undefined;
    checkJsonData(given);
    return given;
  },
  fixFor: (given) =>
    typeof given === 'string' ? undefined : 'Pass a plain object, or its JSON text.',
};
