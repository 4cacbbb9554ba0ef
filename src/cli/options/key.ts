// Reads the three ways to describe a key: --key with --paths, --pairs, or --fields with --paths and --types.

import { type DeclaredField, declareField } from '../../declaration/declaration.js';
import { typesWith } from '../../declaration/field-options.js';
import type { Zone } from '../../declaration/types/declared-type.js';
import { misuse, quoteName } from '../failure.js';
import type { JobKey, KeyField, SqlJob } from '../job.js';
import { readKeyFields, readTypes } from './fields.js';
import { readKeyFile } from './key-file.js';
import { declaredReader, listedReader } from './readers.js';
import { readZone } from './zone.js';

interface KeyFlags {
  readonly key?: string | undefined;
  readonly pairs?: string | undefined;
  readonly fields?: readonly string[] | undefined;
  readonly paths?: readonly string[] | undefined;
  readonly types?: readonly string[] | undefined;
  readonly zone?: string | undefined;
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

function declaredFields(flags: KeyFlags, zone: Zone | undefined): KeyField[] | undefined {
  if (flags.pairs !== undefined) {
    const name = flags.pairs.trim();
    return [
      { name, steps: [name], reader: declaredReader(declareField(name, 'object-or-null'), zone) },
    ];
  }
  if (flags.key === undefined) return undefined;
  return fieldsOfFile(flags.key, flags, true).map(({ field, path }) => {
    const { name, column = name } = field;
    const place = path ?? { name, steps: [column], otherName: column === name ? undefined : name };
    return { ...place, reader: declaredReader(field, zone) };
  });
}

function fieldsOf(flags: KeyFlags, zone: Zone | undefined): Omit<JobKey, 'isPairs'> {
  const declared = declaredFields(flags, zone);
  if (declared) return { fields: declared, namedFields: declared, isDeclared: true };
  const listed = readKeyFields(flags.fields, flags.paths);
  const types = readTypes(flags.types, listed);
  const places = listed ?? Array.from(types.keys(), (name) => ({ name, steps: [name] }));
  const namedFields = places.map((place) => {
    const type = types.get(place.name);
    return { ...place, reader: type && listedReader(type, zone) };
  });
  return { fields: listed && namedFields, namedFields, isDeclared: false };
}

/** The key of a command that reads records. */
export function readKey(flags: KeyFlags): JobKey {
  checkOneWay(flags);
  const zone = flags.zone === undefined ? undefined : readZone(flags.zone.trim());
  const key = fieldsOf(flags, zone);
  const hasZone = ({ reader }: KeyField) =>
    reader && typesWith('zone').includes(reader.declared.type);
  if (zone && !key.namedFields.some(hasZone)) {
    throw misuse(
      `--zone goes only with a field of the type ${typesWith('zone').join(' or ')}, as in --types at=date.`,
    );
  }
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
