// What each kind of field accepts, and the text that it gives before any escaping.

import { isDate } from '../../canonical/classify.js';
import { LONE_SURROGATE } from '../../codec/utf8.js';
import { describe, KeyError } from '../../errors.js';

export type Kind =
  | 'string'
  | 'raw'
  | 'oneOf'
  | 'schema'
  | 'int'
  | 'padded'
  | 'number'
  | 'bigint'
  | 'boolean'
  | 'day'
  | 'instant'
  | 'uuid'
  | 'token'
  | 'digest'
  | 'sha256';

/** Where a text that starts at `start` ends, for a field that needs nothing after it to tell. */
export type EndFinder = (key: string, start: number) => number;

export interface Rule {
  readonly kind: Kind;
  /** Refuses a value that is not of the field; `name` is for the error. */
  write(value: unknown, name: string): string;
  /** The value, or `undefined` unless `write` gives exactly this text. */
  read(text: string): unknown;
  /** Texts of the field, a shortest first, with all its punctuation; for a finite field, all. */
  readonly examples: readonly string[];
  readonly end?: EndFinder;
  /** Whether every string is a value, and its own text. */
  readonly takesStrings?: boolean;
  readonly descending?: boolean;
}

// Converting between a bigint and its digits takes more than linear time.
const MAX_BIGINT_DIGITS = 10_000;
const INSTANT_WIDTH = '2026-03-20T00:00:00.000Z'.length;
const EXTENDED_INSTANT_WIDTH = '+012026-03-20T00:00:00.000Z'.length;
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

export const fixedWidth =
  (width: number): EndFinder =>
  (_key, start) =>
    start + width;

export function invalidField(name: string, wanted: string, value: unknown, mend = ''): KeyError {
  const message = `Expected ${wanted}, got ${describe(value)}.${mend && ` ${mend}`}`;
  return new KeyError('INVALID_FIELD', message, { path: [name] });
}

interface Recipe extends Omit<Rule, 'write' | 'read'> {
  readonly wanted: string;
  readonly mend?: string;
  /** `undefined` for a value that is not of the field. */
  toText(value: unknown): string | undefined;
  /** May be lenient, as its result is written again and compared. By default, the text. */
  toValue?(text: string): unknown;
}

function rule({ wanted, mend, toText, toValue = (text) => text, ...rest }: Recipe): Rule {
  return {
    ...rest,
    write(value, name) {
      const text = toText(value);
      if (text === undefined) throw invalidField(name, wanted, value, mend);
      return text;
    },
    read(text) {
      const value = toValue(text);
      return toText(value) === text ? value : undefined;
    },
  };
}

export function scalarText(value: unknown): string | undefined {
  const type = typeof value;
  const isScalar =
    type === 'string' || type === 'bigint' || type === 'boolean' || Number.isFinite(value);
  return isScalar ? String(value) : undefined;
}

export function toBigint(text: string): bigint | undefined {
  return text.length <= MAX_BIGINT_DIGITS + 1 && /^-?\d+$/.test(text) ? BigInt(text) : undefined;
}

function isDay(value: unknown): value is string {
  if (typeof value !== 'string' || !/^\d{4}-\d\d-\d\d$/.test(value)) return false;
  const year = Number(value.slice(0, 4));
  const month = Number(value.slice(5, 7));
  const day = Number(value.slice(8));
  const hasLeapDay = month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return day >= 1 && day <= (hasLeapDay ? 29 : (DAYS_IN_MONTH[month - 1] ?? 0));
}

/** The rule of a template's placeholder that has no declared field. */
export const scalarRule = (): Rule =>
  rule({
    kind: 'string',
    wanted: 'a string, finite number, bigint or boolean',
    mend: 'For other values declare a field, such as field.instant() or field.digest().',
    toText: scalarText,
    examples: ['', '1'],
    takesStrings: true,
  });

/** The rule of a sort key's placeholder that has no declared field. */
export const undeclaredRule = (): Rule =>
  rule({
    kind: 'string',
    wanted: 'a string',
    mend:
      'As text, 10 sorts before 9: in the option fields, declare field.int(), field.number(), ' +
      'field.bigint(), field.boolean() or field.instant().',
    toText: (value) => (typeof value === 'string' ? value : undefined),
    examples: ['', '1'],
    takesStrings: true,
  });

export const stringRule = (fold?: (text: string) => string): Rule =>
  rule({
    kind: 'string',
    wanted: 'a string',
    toText: (value) => (typeof value === 'string' ? (fold?.(value) ?? value) : undefined),
    examples: ['', '1'],
    takesStrings: fold === undefined,
  });

// A driver would send every lone surrogate as U+FFFD, and so merge keys.
export const rawRule = (): Rule =>
  rule({
    kind: 'raw',
    wanted: 'a string with no lone surrogate',
    toText: (value) =>
      typeof value === 'string' && !LONE_SURROGATE.test(value) ? value : undefined,
    examples: ['', '1'],
  });

export function oneOfRule(values: readonly string[]): Rule {
  const members = new Set<unknown>(values);
  return rule({
    kind: 'oneOf',
    wanted: `one of ${values.slice(0, 8).map(describe).join(', ')}${values.length > 8 ? ', …' : ''}`,
    toText: (value) => (members.has(value) ? (value as string) : undefined),
    examples: [...values].sort((a, b) => a.length - b.length),
  });
}

export const intRule = (): Rule =>
  rule({
    kind: 'int',
    wanted: 'a safe integer',
    toText: (value) => (Number.isSafeInteger(value) ? `${value}` : undefined),
    toValue: Number,
    examples: ['1', '-1'],
  });

export function paddedRule(width: number): Rule {
  const max = Math.min(10 ** width - 1, Number.MAX_SAFE_INTEGER);
  const fits = (value: number): boolean => Number.isInteger(value) && value >= 0 && value <= max;
  return rule({
    kind: 'padded',
    wanted: `an integer from 0 to ${max}`,
    mend: 'field.int() takes any safe integer.',
    toText: (value) => (fits(value as number) ? `${value}`.padStart(width, '0') : undefined),
    toValue: Number,
    examples: ['1'.padStart(width, '0'), `${max}`.padStart(width, '0')],
    end: fixedWidth(width),
  });
}

export const numberRule = (): Rule =>
  rule({
    kind: 'number',
    wanted: 'a finite number',
    toText: (value) => (Number.isFinite(value) ? `${value}` : undefined),
    toValue: Number,
    examples: ['1', '-1.5e+21'],
  });

export const bigintRule = (): Rule =>
  rule({
    kind: 'bigint',
    wanted: `a bigint of at most ${MAX_BIGINT_DIGITS} digits`,
    toText(value) {
      if (typeof value !== 'bigint') return undefined;
      const text = `${value}`;
      return text.length <= MAX_BIGINT_DIGITS + (value < 0n ? 1 : 0) ? text : undefined;
    },
    toValue: toBigint,
    examples: ['1', '-1'],
  });

export const booleanRule = (): Rule =>
  rule({
    kind: 'boolean',
    wanted: 'a boolean',
    toText: (value) => (typeof value === 'boolean' ? `${value}` : undefined),
    toValue: (text) => text === 'true',
    examples: ['true', 'false'],
  });

export const dayRule = (): Rule =>
  rule({
    kind: 'day',
    wanted: 'a day of the calendar as "YYYY-MM-DD"',
    mend: 'For a Date, pass date.toISOString().slice(0, 10) or declare field.instant().',
    toText: (value) => (isDay(value) ? value : undefined),
    examples: ['2001-01-01'],
    end: fixedWidth(10),
  });

/** A year of four digits starts with a digit, and one of six with a mark. */
export const instantEnd: EndFinder = (key, start) =>
  start + (/\d/.test(key.charAt(start)) ? INSTANT_WIDTH : EXTENDED_INSTANT_WIDTH);

export const instantRule = (): Rule =>
  rule({
    kind: 'instant',
    wanted: 'a valid Date',
    toText: (value) =>
      isDate(value) && !Number.isNaN(Date.prototype.getTime.call(value))
        ? Date.prototype.toISOString.call(value)
        : undefined,
    toValue: (text) => new Date(text),
    examples: ['2001-01-01T00:00:00.000Z', '+010000-01-01T00:00:00.000Z'],
    end: instantEnd,
  });

export const uuidRule = (): Rule =>
  rule({
    kind: 'uuid',
    wanted: 'a UUID of 36 characters',
    toText: (value) =>
      typeof value === 'string' && UUID.test(value) ? value.toLowerCase() : undefined,
    examples: ['00000000-0000-0000-0000-000000000000'],
    end: fixedWidth(36),
  });
