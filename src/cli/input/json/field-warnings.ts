// What the command says about a field that JSON records lack, or that they may spell in two ways.
import { changesInteger } from '../../../codec/numeral.js';
import { plainDecimal } from '../../../declaration/types/decimal.js';
import { describeSpelling, KeyError, unlessRejected } from '../../../errors.js';
import { quoteName } from '../../failure.js';
import { isOptional, type Job, type KeyField } from '../../job.js';

function showField({ steps, otherName }: KeyField): string {
  return (
    quoteName(steps.join('.')) + (otherName === undefined ? '' : ` or ${quoteName(otherName)}`)
  );
}

/** In a declaration, a dot is part of a column's name, though its author may mean a nested field. */
const looksNested = ({ steps }: KeyField) => steps.length === 1 && steps[0].includes('.');

function fixForDeclared(field: KeyField): string {
  const path = looksNested(field) ? field.steps[0] : 'PATH';
  return `If it is nested or has another name, say where it is with --paths ${field.name}=${path}.`;
}

export function missingFieldError(field: KeyField, { isDeclared, isPairs }: Job): KeyError {
  let fix = 'Give it one, null if need be, or leave it out of the key.';
  if (isDeclared && !isPairs) {
    // If the field is nested, making it optional would leave it out of every key.
    const orOptional = ' If only some records lack it, give it "optional": true in --key.';
    fix = fixForDeclared(field) + (looksNested(field) ? '' : orOptional);
  } else if (!isDeclared && field.steps.join().includes('[')) {
    fix += ' For an element of an array, write --paths items.0.id.';
  } else if (!isDeclared && looksNested(field)) {
    fix += ' For a nested field, use --paths.';
  }
  return new KeyError('MISSING_FIELD', `The record has no field ${showField(field)}. ${fix}`);
}

const asDecimal = (text: string) => unlessRejected(() => plainDecimal(text));

/** Version 1.0 gave a type all the digits of an integer, and the text of any other number's double. */
function spellingIn10(text: string): string | undefined {
  const value = Number(text);
  if (changesInteger(text, value)) return asDecimal(text);
  return Number.isInteger(value) ? asDecimal(String(value)) : String(value);
}

function explainSpelling({ name, steps, reader }: KeyField, text: string): KeyError | undefined {
  const old = spellingIn10(text) ?? text;
  if (old === text) return undefined;
  const isDecimalAlike = reader?.read(text) === text && asDecimal(text) === old;
  const fix = isDecimalAlike
    ? `If the field holds only numbers, --types ${name}=decimal gives the old key.`
    : 'No type gives the old key, so compute stored keys again.';
  const message = `the number ${describeSpelling(text)} is read as it is written, and version 1.0 read it as ${describeSpelling(old)}. ${fix} To hide this warning, declare the field in a --key file.`;
  return new KeyError('INVALID_FIELD', message, { path: steps });
}

/** The fields that have had their one warning of a spelling, in any input of their job. */
const warnedFields = new WeakSet<KeyField>();

/** Watches the typed fields of one input's records. */
export class FieldWarnings {
  /** The warnings about the last record. Whoever prints them empties this. */
  readonly waiting: KeyError[] = [];
  readonly #job: Job;
  readonly #unseen: Set<KeyField>;

  constructor(job: Job) {
    this.#job = job;
    this.#unseen = new Set(job.namedFields.filter(isOptional));
  }

  /** A record has this field. `text` is that of its number or object, if it is one. */
  see(field: KeyField, text: string | undefined): void {
    if (this.#unseen.size > 0) this.#unseen.delete(field);
    const keepsText = text !== undefined && field.reader?.type.fromJson === 'spelling';
    if (!keepsText || this.#job.isDeclared || warnedFields.has(field)) return;
    const warning = explainSpelling(field, text);
    if (!warning) return;
    warnedFields.add(field);
    this.waiting.push(warning);
  }

  /** A warning for each optional field that no record has had. */
  ofUnseen(): string[] {
    return Array.from(
      this.#unseen,
      (field) =>
        `No record has the field ${showField(field)}, so every key leaves that optional field out. ${fixForDeclared(field)}`,
    );
  }
}
