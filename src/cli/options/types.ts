// The types of --types. Each accepts only the spellings that have one possible meaning.
import { parseJson } from '../../canonical/read/json.js';
import { describe, KeyError, unlessRejected } from '../../errors.js';
import type { CellReader } from '../job.js';
import type { Zone } from './zone.js';

interface CellType {
  /** What the type accepts, for the error message. */
  readonly expected: string;
  /** Returns `undefined` for a cell that it does not accept. */
  read(cell: string, zone: Zone | undefined): unknown;
}

export const NULLABLE_SUFFIX = '-or-null';

const INTEGER = /^\s*[+-]?\d+\s*$/;
const DECIMAL = /^(?:\+|(-))?(?=\.?\d)(\d*)(\.\d+)?(e[+-]?\d+)?$/i;
const DAY = /(\d{4})[-/](\d\d)[-/](\d\d)/;
/** A Date holds milliseconds, so any further digits must be zeros. */
const TIME = /[T ](\d\d:\d\d)(?::(\d\d)(?:\.(\d{1,3})0*)?)?/;
const ZONE = / ?(?:Z|UTC|([+-]\d\d)(?::?(\d\d))?)/;
const INSTANT = new RegExp(`^${DAY.source}(?:${TIME.source}(${ZONE.source})?)?$`, 'i');
const ONLY_DAY = new RegExp(`^${DAY.source}$`);
/** psql writes `\x` before the digits, and the mysql client `0x`. */
const HEX = /^(?:\\x|0x)?([\da-f]*)$/i;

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

function readDateCell(cell: string, zone: Zone | undefined): Date | undefined {
  const match = INSTANT.exec(cell.trim());
  if (!match) return undefined;
  const [, year, month, day, time, seconds = '00', fraction = '', ownZone, ...offset] = match;
  const local = `${year}-${month}-${day}T${time ?? '00:00'}:${seconds}.${fraction.padEnd(3, '0')}`;
  const inUtc = new Date(`${local}Z`);
  // Date would turn 30 February into a day of March.
  if (inUtc.toJSON() !== `${local}Z`) return undefined;
  if (ownZone) {
    const [hours = '+00', minutes = '00'] = offset;
    const date = new Date(`${local}${hours}:${minutes}`);
    return Number.isNaN(date.getTime()) ? undefined : date;
  }
  if (!zone && !time) return inUtc;
  const instants = zone?.instantsAt(inUtc.getTime());
  if (instants?.length === 1) return new Date(instants[0]);
  const problem = zone
    ? `${instants?.length ? 'comes twice' : 'does not exist'} in ${zone.name}, as the clocks were changed. Write it with its offset, or export it in UTC.`
    : 'has no time zone. Name one with --zone, as in --zone UTC or --zone Europe/Berlin.';
  throw new KeyError('INVALID_FIELD', `the time ${describe(cell)} ${problem}`);
}

function readDayCell(cell: string): string | undefined {
  const isDay = ONLY_DAY.test(cell.trim()) && readDateCell(cell, undefined);
  return isDay ? cell.trim().replaceAll('/', '-') : undefined;
}

function readBytesCell(cell: string): Uint8Array | undefined {
  const digits = HEX.exec(cell.trim())?.[1];
  return digits !== undefined && digits.length % 2 === 0 ? Buffer.from(digits, 'hex') : undefined;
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
      'a date with the year first, such as 2026-03-20, or a time in whole milliseconds, such as 2026-03-20T10:30:00Z',
    read: readDateCell,
  },
  day: { expected: 'a day with the year first, such as 2026-03-20', read: readDayCell },
  bytes: { expected: 'bytes in hex, such as 01ff', read: readBytesCell },
};

export const CELL_TYPES = Object.keys(TYPES_BY_NAME);

function fixForCell(cell: string, typeName: string): string {
  if (cell === '') return ` If an empty cell is null, use the type ${typeName}${NULLABLE_SUFFIX}.`;
  return /^(null|\\N|N\/?A)$/i.test(cell) ? ` If that means null, pass --null '${cell}'.` : '';
}

/** The name of a type such as `int` or `int-or-null`, without that ending. */
export function baseTypeOf(type: string): string {
  return type.endsWith(NULLABLE_SUFFIX) ? type.slice(0, -NULLABLE_SUFFIX.length) : type;
}

export function isCellType(type: string): boolean {
  return CELL_TYPES.includes(baseTypeOf(type));
}

/** `zone` is that of the dates that name none. */
export function cellReaderFor(type: string, zone?: Zone): CellReader {
  const typeName = baseTypeOf(type);
  const isNullable = typeName !== type;
  const { expected, read } = TYPES_BY_NAME[typeName];
  return (cell) => {
    const value = isNullable && cell === '' ? null : read(cell, zone);
    if (value !== undefined) return value;
    const message = `expected ${expected}, got ${describe(cell)}.${fixForCell(cell, typeName)}`;
    throw new KeyError('INVALID_FIELD', message);
  };
}
