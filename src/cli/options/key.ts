// Reads the three ways to describe a key: --key with --paths, --pairs, or --fields with --paths and --types.

import { type DeclaredField, declareField } from '../../declaration/declaration.js';
import { typesWith } from '../../declaration/field-options.js';
import { NOTATIONS, TYPE_NAMES } from '../../declaration/type-names.js';
import { describe } from '../../errors.js';
import { listChoices } from '../../options.js';
import { misuse, quoteName } from '../failure.js';
import type { JobKey, KeyField, SqlJob } from '../job.js';
import { DATE_ORDERS } from '../notation/days.js';
import { DECIMAL_MARKS } from '../notation/numbers.js';
import { readKeyFields, readTypes } from './fields.js';
import { readKeyFile } from './key-file.js';
import { declaredReader, listedReader, type ReadingOptions } from './readers.js';
import { readZone } from './zone.js';

interface KeyFlags {
  readonly key?: string | undefined;
  readonly pairs?: string | undefined;
  readonly fields?: readonly string[] | undefined;
  readonly paths?: readonly string[] | undefined;
  readonly types?: readonly string[] | undefined;
  readonly zone?: string | undefined;
  readonly decimal?: string | undefined;
  readonly 'date-order'?: string | undefined;
}

export const KEY_FLAGS = ['key', 'pairs', 'fields', 'paths', 'types'] as const;

function checkOneWay(flags: KeyFlags): void {
  const given = KEY_FLAGS.filter((name) => flags[name] !== undefined);
  const [first, second] = given.filter((name) => name !== 'paths' || given[0] !== 'key');
  if (second && (first === 'key' || first === 'pairs')) {
    throw misuse(`--${first} describes the whole key, so it does not go with --${second}.`);
  }
  if (flags.pairs?.trim() === '') throw misuse('--pairs needs a name, as in --pairs labels.');
}

/** Each field of `--key`, with the place that `--paths` gives it, if any. */
function fieldsOfFile(file: string, flags: KeyFlags, readsRows: boolean) {
  const declared = readKeyFile(file, readsRows);
  const paths = readKeyFields([], flags.paths) ?? [];
  const stray = paths.find(({ name }) => !declared.some((field) => field.name === name));
  if (stray) {
    const names = declared.map(({ name }) => quoteName(name)).join(', ');
    const fix = `With --key, write --paths NAME=PATH, where NAME is one of ${names}.`;
    throw misuse(`--paths names ${quoteName(stray.name)}, which --key does not declare. ${fix}`);
  }
  return declared.map((field) => ({ field, path: paths.find(({ name }) => name === field.name) }));
}

function declaredFields(flags: KeyFlags, reading: ReadingOptions): KeyField[] | undefined {
  if (flags.pairs !== undefined) {
    const name = flags.pairs.trim();
    return [
      {
        name,
        steps: [name],
        reader: declaredReader(declareField(name, 'object-or-null'), reading),
      },
    ];
  }
  if (flags.key === undefined) return undefined;
  return fieldsOfFile(flags.key, flags, true).map(({ field, path }) => {
    const { name, column = name } = field;
    const place = path ?? { name, steps: [column], otherName: column === name ? undefined : name };
    return { ...place, reader: declaredReader(field, reading) };
  });
}

function fieldsOf(flags: KeyFlags, reading: ReadingOptions): Omit<JobKey, 'isPairs'> {
  const declared = declaredFields(flags, reading);
  if (declared) return { fields: declared, namedFields: declared, isDeclared: true };
  const listed = readKeyFields(flags.fields, flags.paths);
  const types = readTypes(flags.types, listed);
  const places = listed ?? Array.from(types.keys(), (name) => ({ name, steps: [name] }));
  const namedFields = places.map((place) => {
    const type = types.get(place.name);
    return { ...place, reader: type && listedReader(type, reading) };
  });
  return { fields: listed && namedFields, namedFields, isDeclared: false };
}

function readChoice<Choice extends string>(
  flag: string,
  given: string | undefined,
  choices: readonly Choice[],
): Choice | undefined {
  const choice = choices.find((one) => one === given);
  if (choice !== undefined || given === undefined) return choice;
  throw misuse(`--${flag} must be ${listChoices(choices)}, got ${describe(given)}.`);
}

const typesWrittenAs = (notation: string) =>
  TYPE_NAMES.filter((type) => NOTATIONS[type] === notation);

/** An option that no field can use is a sign that `--types` was forgotten. */
function checkIsUsed(flags: KeyFlags, fields: readonly KeyField[]): void {
  const uses = [
    ['zone', typesWith('zone'), 'at=date'],
    ['decimal', typesWrittenAs('number'), 'price=decimal'],
    ['date-order', typesWrittenAs('time'), 'on=day'],
  ] as const;
  for (const [flag, types, example] of uses) {
    const isUsed = fields.some(({ reader }) => reader && types.includes(reader.declared.type));
    if (isUsed || flags[flag] === undefined) continue;
    throw misuse(
      `--${flag} goes only with a field of the type ${types.join(' or ')}, as in --types ${example}.`,
    );
  }
}

/** The key of a command that reads records. */
export function readKey(flags: KeyFlags): JobKey {
  checkOneWay(flags);
  const key = fieldsOf(flags, {
    zone: flags.zone === undefined ? undefined : readZone(flags.zone.trim()),
    decimal: readChoice('decimal', flags.decimal, DECIMAL_MARKS),
    dateOrder: readChoice('date-order', flags['date-order'], DATE_ORDERS),
  });
  checkIsUsed(flags, key.namedFields);
  return { ...key, isPairs: flags.pairs !== undefined };
}

function columnOf({ steps }: KeyField): Pick<DeclaredField, 'column' | 'table'> {
  if (steps.length > 2) {
    const fix = 'Give the table an alias, or write a dot in a name as \\..';
    throw misuse(
      `For sql, a path is COLUMN or TABLE.COLUMN, got ${quoteName(steps.join('.'))}. ${fix}`,
    );
  }
  const [column, table] = steps.toReversed();
  return { column, table };
}

/** The key of the command `sql`, if the options describe one. */
export function readSqlKey(flags: KeyFlags): SqlJob['key'] {
  checkOneWay(flags);
  if (flags.pairs !== undefined) return flags.pairs.trim();
  if (flags.key !== undefined) {
    return fieldsOfFile(flags.key, flags, false).map(({ field, path }) =>
      path ? { ...field, sql: undefined, ...columnOf(path) } : field,
    );
  }
  const fields = readKeyFields(flags.fields, flags.paths);
  const types = readTypes(flags.types, fields);
  return fields?.map((field) => ({
    ...(types.get(field.name) ?? declareField(field.name, 'string')),
    ...columnOf(field),
  }));
}
