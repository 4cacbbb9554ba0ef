// Reads the text of one JSON record, and prints it again.
import { isPlainObject, setMember } from '../../../canonical/members.js';
import { parseJson } from '../../../canonical/read/json.js';
import { describe, KeyError } from '../../../errors.js';
import { quoteName } from '../../failure.js';
import type { Job, KeyField } from '../../job.js';
import { valueInToken } from '../../tokens.js';
import type { InputRecord } from '../format.js';
import { piecesOf } from './scanner.js';
import { namedFields, recordParser, typedValue } from './values.js';

const ARRAY_INDEX = /^(0|[1-9]\d*)$/;

function missingFieldError({ steps }: KeyField): KeyError {
  const path = steps.join('.');
  let fix = 'Give it one, null if need be, or leave it out of the key.';
  if (path.includes('[')) fix += ' For an element of an array, write --paths items.0.id.';
  else if (steps.length === 1 && path.includes('.')) fix += ' For a nested field, use --paths.';
  return new KeyError('MISSING_FIELD', `The record has no field ${quoteName(path)}. ${fix}`);
}

function valueAtSteps(record: unknown, field: KeyField): unknown {
  let value = record;
  for (const step of field.steps) {
    const canHaveStep = Array.isArray(value) ? ARRAY_INDEX.test(step) : isPlainObject(value);
    if (!canHaveStep || !Object.hasOwn(value as object, step)) throw missingFieldError(field);
    value = (value as Record<string, unknown>)[step];
  }
  return value;
}

function parserFor(job: Job): (text: string) => unknown {
  if (job.command !== 'decode') return recordParser(job);
  // Tokens are in quotes in a JSON array, and in many exports of a table.
  return (text) => valueInToken(text[0] === '"' ? (parseJson(text) as string) : text, job.dotnet);
}

class JsonRecord implements InputRecord {
  readonly names: readonly string[] | undefined;
  readonly value: unknown;
  readonly #text: string;
  readonly #whole: unknown;

  constructor(text: string, whole: unknown, names?: readonly string[], values?: unknown[]) {
    this.names = names;
    this.value = values ?? whole;
    this.#text = text;
    this.#whole = whole;
  }

  echo(): string {
    const text = this.#text;
    return text.includes('\n') ? Array.from(piecesOf(text), ([piece]) => piece).join('') : text;
  }

  // The member is added to the text, so that no number in the record is written another way.
  echoWith(name: string, result: string): string {
    const whole = this.#whole;
    const isToken = isPlainObject(whole) && !this.#text.startsWith('{');
    if (isToken || !isPlainObject(whole)) {
      const got = isToken ? 'a token' : describe(whole);
      const message = `With --append, each record must be an object or a CSV row, got ${got}.`;
      throw new KeyError('INVALID_ARGUMENT', message);
    }
    if (Object.hasOwn(whole, name)) {
      const message = `The record already has a field ${quoteName(name)}. Give --append another name.`;
      throw new KeyError('DUPLICATE_NAME', message);
    }
    const open = this.echo().slice(0, -1).trimEnd();
    return `${open}${open === '{' ? '' : ','}${JSON.stringify(name)}:${JSON.stringify(result)}}`;
  }
}

/** Returns a function that reads one record's text, or throws a KeyError. */
export function jsonRecordReader(job: Job): (text: string) => InputRecord {
  const { fields, types } = job;
  const parse = parserFor(job);
  if (!fields && types.size === 0) return (text) => new JsonRecord(text, parse(text));
  const names = fields?.map(({ name }) => name);
  const read = namedFields(job);
  const readers = read.map(({ name }) => types.get(name));
  return (text) => {
    const whole = parse(text);
    if (!isPlainObject(whole)) {
      const message = `With --fields, --paths or --types, each record must be an object, got ${describe(whole)}.`;
      throw new KeyError('INVALID_ARGUMENT', message);
    }
    const values = read.map((field, i) => {
      const value = valueAtSteps(whole, field);
      return readers[i] ? typedValue(value, readers[i], field) : value;
    });
    if (names) return new JsonRecord(text, whole, names, values);
    for (const [i, { name }] of read.entries()) setMember(whole, name, values[i]);
    return new JsonRecord(text, whole);
  };
}
