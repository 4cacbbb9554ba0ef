// Reads the three ways to describe a key: --key, --pairs, or --fields with --paths and --types.
import type { DeclaredField } from '../../declaration/declaration.js';
import type { Zone } from '../../declaration/types/declared-type.js';
import { misuse, quoteName } from '../failure.js';
import type { JobKey, KeyField, SqlJob } from '../job.js';
import { readKeyFields, readTypes } from './fields.js';
import { readKeyFile } from './key-file.js';
import { declaredType, listedType } from './readers.js';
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
  const [first, second] = KEY_FLAGS.filter((name) => flags[name] !== undefined);
  if (second && (first === 'key' || first === 'pairs')) {
    throw misuse(`--${first} describes the whole key, so it does not go with --${second}.`);
  }
  if (flags.pairs?.trim() === '') throw misuse('--pairs needs a name, as in --pairs labels.');
}

function declaredFields({ key, pairs }: KeyFlags): DeclaredField[] | undefined {
  if (key !== undefined) return readKeyFile(key, true);
  if (pairs === undefined) return undefined;
  return [{ name: pairs.trim(), type: 'object', orNull: true, optional: false }];
}

function keyFieldOf({ name, column = name, optional }: DeclaredField): KeyField {
  return { name, steps: [column], optional, otherName: column === name ? undefined : name };
}

function fieldsAndTypes(flags: KeyFlags, zone: Zone | undefined): Omit<JobKey, 'isPairs'> {
  const declared = declaredFields(flags);
  if (declared) {
    const types = new Map(declared.map((field) => [field.name, declaredType(field, zone)]));
    return { fields: declared.map(keyFieldOf), types, isDeclared: true };
  }
  const fields = readKeyFields(flags.fields, flags.paths);
  const listed = [...readTypes(flags.types, fields)];
  const types = new Map(listed.map(([name, type]) => [name, listedType(type, zone)]));
  return { fields, types, isDeclared: false };
}

/** The key of a command that reads records. */
export function readKey(flags: KeyFlags): JobKey {
  checkOneWay(flags);
  const zone = flags.zone === undefined ? undefined : readZone(flags.zone.trim());
  const key = fieldsAndTypes(flags, zone);
  if (zone && ![...key.types.values()].some(({ name }) => name === 'date')) {
    throw misuse('--zone goes only with a field of the type date, as in --types at=date.');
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
  if (flags.key !== undefined) return readKeyFile(flags.key, false);
  const fields = readKeyFields(flags.fields, flags.paths);
  const types = readTypes(flags.types, fields);
  return fields?.map((field) => ({
    name: field.name,
    ...(types.get(field.name) ?? { type: 'string', orNull: false }),
    optional: false,
    ...columnOf(field),
  }));
}
