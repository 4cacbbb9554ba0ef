// Reads the text of one JSON record, and prints it again.
import { isPlainObject, type Members, setMember } from '../../../canonical/members.js';
import { parseJson } from '../../../canonical/read/json.js';
import { describe, KeyError } from '../../../errors.js';
import { quoteName } from '../../failure.js';
import type { Job } from '../../job.js';
import { valueInToken } from '../../tokens.js';
import type { InputRecord } from '../format.js';
import { FieldWarnings } from './field-warnings.js';
import { RecordParser } from './parser.js';
import { piecesOf } from './scanner.js';
import { valuesReader } from './values.js';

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

/** Reads the records of one input. */
export class JsonRecordReader {
  readonly #job: Job;
  readonly #names: readonly string[] | undefined;
  readonly #parser: RecordParser;
  readonly #warnings: FieldWarnings;
  readonly #readValues: (record: Members) => unknown[];
  #hasRecords = false;

  constructor(job: Job) {
    this.#job = job;
    this.#names = job.fields?.map(({ name }) => name);
    this.#parser = new RecordParser(job);
    this.#warnings = new FieldWarnings(job);
    this.#readValues = valuesReader(job, this.#parser, this.#warnings);
  }

  /** Throws a KeyError for a bad record. `warn` hears of one rounded fraction in each file or argument. */
  read(text: string, warn: (problem: KeyError) => void): InputRecord {
    const { waiting } = this.#warnings;
    try {
      const record = this.#recordOf(text);
      this.#hasRecords = true;
      const { rounding } = this.#parser;
      if (rounding) {
        this.#parser.watchesRounding = this.#job.values.length > 0;
        warn(rounding);
      }
      return record;
    } finally {
      if (waiting.length > 0) for (const warning of waiting.splice(0)) warn(warning);
    }
  }

  /** The warnings about all the records that were read. */
  finalWarnings(): string[] {
    return this.#hasRecords ? this.#warnings.ofUnseen() : [];
  }

  #recordOf(text: string): InputRecord {
    const { command, dotnet, namedFields } = this.#job;
    // Tokens are in quotes in a JSON array, and in many exports of a table.
    const whole =
      command === 'decode'
        ? valueInToken(text[0] === '"' ? (parseJson(text) as string) : text, dotnet)
        : this.#parser.parse(text);
    if (namedFields.length === 0) return new JsonRecord(text, whole);
    if (!isPlainObject(whole)) {
      const message = `To have the fields that the options name, each record must be an object, got ${describe(whole)}.`;
      throw new KeyError('INVALID_ARGUMENT', message);
    }
    const values = this.#readValues(whole);
    if (this.#names) return new JsonRecord(text, whole, this.#names, values);
    for (const [i, { name }] of namedFields.entries()) setMember(whole, name, values[i]);
    return new JsonRecord(text, whole);
  }
}
