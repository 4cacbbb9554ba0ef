// The types of --types. Each accepts only the spellings that have one possible meaning.
import { parseJson } from '../../canonical/read/json.js';
import { describe, KeyError, unlessRejected } from '../../errors.js';
import type { CellReader } from '../job.js';

interface CellType {
  /** What the type accepts, for the error message. */
  readonly expected: string;
  /** Returns `undefined` for a cell that it does not accept. */
  read(cell: string): unknown;
}

export const NULLABLE_SUFFIX = '-or-null';

const INTEGER = /^\s*[+-]?\d+\s*$/;
const DECIMAL = /^(?:\+|(-))?(?=\.?\d)(\d*)(\.\d+)?(e[+-]?\d+)?$/i;
const DAY = /(\d{4})[-/](\d\d)[-/](\d\d)/;
/** A Date holds milliseconds, so any further digits must be zeros. */
const TIME = /[T ](\d\d:\d\d)(?::(\d\d)(?:\.(\d{1,3})0*)?)?/;
const ZONE = / ?(?:Z|UTC|([+-]\d\d)(?::?(\d\d))?)/;
const INSTANT = new RegExp(`^${DAY.source}(?:${TIME.source}${ZONE.source})?$`, 'i');

const BOOLEANS = new Map([
  ...['true', 't', 'yes', '1'].map((word) => [word, true] as const),
  ...['false', 'f', 'no', '0'].map((word) => [word, false] as const),
]);

function readIntCell(cell: string): number | undefined {
  const value = Number(cell);
  return INTEGER.test(cell) && Number.isSafeInteger(value) ? value : undefined;
}

function readNumberCell(cell: string): unknown {
  const match = DECIMAL.exec(cell.trim());
  if (!match) return undefined;
  const [, sign = '', whole, fraction = '', exponent = ''] = match;
  // The JSON parser rejects an integer that would be rounded to another.
  return unlessRejected(() =>
    parseJson(sign + (whole.replace(/^0+/, '') || '0') + fraction + exponent),
  );
}

function readDateCell(cell: string): Date | undefined {
  const match = INSTANT.exec(cell.trim());
  if (!match) return undefined;
  const [, year, month, day, time = '00:00', seconds = '00', fraction = '', ...zone] = match;
  const [zoneHours = '+00', zoneMinutes = '00'] = zone;
  const local = `${year}-${month}-${day}T${time}:${seconds}.${fraction.padEnd(3, '0')}`;
  const date = new Date(`${local}${zoneHours}:${zoneMinutes}`);
  // Date would turn 30 February into a day of March.
  const exists = new Date(`${local}Z`).toJSON() === `${local}Z`;
  return exists && !Number.isNaN(date.getTime()) ? date : undefined;
}

const TYPES_BY_NAME: Readonly<Record<string, CellType>> = {
  string: { expected: 'a string', read: (cell) => cell },
  int: {
    expected: 'an int: only digits, up to ±9007199254740991 (beyond that, use bigint)',
    read: readIntCell,
  },
  number: {
    expected:
      'a number such as 1234.5, with a decimal point and no comma (for a long integer, use bigint)',
    read: readNumberCell,
  },
  bigint: {
    expected: 'a bigint: only digits',
    read: (cell) => (INTEGER.test(cell) ? BigInt(cell) : undefined),
  },
  boolean: {
    expected: `a boolean: one of ${[...BOOLEANS.keys()].join(', ')}`,
    read: (cell) => BOOLEANS.get(cell.trim().toLowerCase()),
  },
  date: {
    expected:
      'a date with the year first, such as 2026-03-20, or a time in whole milliseconds with its zone, such as 2026-03-20T10:30:00Z',
    read: readDateCell,
  },
};

export const CELL_TYPES = Object.keys(TYPES_BY_NAME);

function fixForCell(cell: string, typeName: string): string {
  if (cell === '') return ` If an empty cell is null, use the type ${typeName}${NULLABLE_SUFFIX}.`;
  return /^(null|\\N|N\/?A)$/i.test(cell) ? ` If that means null, pass --null '${cell}'.` : '';
}

/** The reader for a type such as `int` or `int-or-null`, or `undefined` if there is no such type. */
export function cellReaderFor(option: string): CellReader | undefined {
  const isNullable = option.endsWith(NULLABLE_SUFFIX);
  const typeName = isNullable ? option.slice(0, -NULLABLE_SUFFIX.length) : option;
  if (!CELL_TYPES.includes(typeName)) return undefined;
  const { expected, read } = TYPES_BY_NAME[typeName];
  return (cell) => {
    const value = isNullable && cell === '' ? null : read(cell);
    if (value !== undefined) return value;
    const message = `expected ${expected}, got ${describe(cell)}.${fixForCell(cell, typeName)}`;
    throw new KeyError('INVALID_FIELD', message);
  };
}
