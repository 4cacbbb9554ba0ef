// Reads the text of one JSON record, and prints it again.
import { isPlainObject, setMember } from '../../../canonical/members.js';
import { parseJson } from '../../../canonical/read/json.js';
import { describe, KeyError } from '../../../errors.js';
import { quoteName } from '../../failure.js';
import type { Job } from '../../job.js';
import { valueInToken } from '../../tokens.js';
import type { InputRecord } from '../format.js';
import { recordParser } from './parser.js';
import { namedFields } from './places.js';
import { piecesOf } from './scanner.js';
import { valuesReader } from './values.js';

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
  const readValues = valuesReader(job);
  return (text) => {
    const whole = parse(text);
    if (!isPlainObject(whole)) {
      const message = `To have the fields that the options name, each record must be an object, got ${describe(whole)}.`;
      throw new KeyError('INVALID_ARGUMENT', message);
    }
    const values = readValues(whole, text);
    if (names) return new JsonRecord(text, whole, names, values);
    for (const [i, { name }] of read.entries()) setMember(whole, name, values[i]);
    return new JsonRecord(text, whole);
  };
}
