// A set of name/value pairs, as a JSON column holds it.
import { classify, isRecord } from '../../canonical/classify.js';
import { MAX_BYTES, MAX_DEPTH } from '../../canonical/limits.js';
import type { Members } from '../../canonical/members.js';
import { type JsonTexts, parseJson } from '../../canonical/read/json.js';
import { checkJsonSize } from '../../canonical/read/size.js';
import { isRoundedByDouble } from '../../codec/numeral.js';
import { describe, describeSpelling, isInputError, KeyError } from '../../errors.js';
import type { DeclaredType } from './declared-type.js';

/** A database keeps every digit of a number, so here a fraction may not be rounded either. */
const EXACT_NUMBERS: JsonTexts = {
  number(literal) {
    if (!isRoundedByDouble(literal)) return Number(literal);
    const message = `the number ${describeSpelling(literal)} would be rounded to ${Number(literal)}. Write it as a string.`;
    throw new KeyError('INVALID_FIELD', message);
  },
};

function readText(json: string): Members | undefined {
  if (!/^\s*\{/.test(json)) return undefined;
  checkJsonSize(json);
  try {
    return parseJson(json, EXACT_NUMBERS) as Members;
  } catch (cause) {
    if (!isInputError(cause) || !['DUPLICATE_NAME', 'INVALID_JSON'].includes(cause.code))
      throw cause;
    const problem =
      cause.code === 'DUPLICATE_NAME'
        ? 'this name comes twice in the JSON text. Keep one, or put both values in an array.'
        : `the text ${describeSpelling(json)} is not valid JSON. Write it with JSON.stringify.`;
    throw new KeyError('INVALID_FIELD', problem, { path: cause.path ?? [], cause });
  }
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
  fromJson: 'object text',
  readValue(given) {
    if (!isRecord(given)) return undefined;
    checkJsonData(given);
    return given;
  },
  fixFor: (given) =>
    typeof given === 'string' ? undefined : 'Pass a plain object, or its JSON text.',
};
