// Reads the options that describe the key's fields: --fields, --paths and --types.

import { type DeclaredField, declareField } from '../../declaration/declaration.js';
import { OR_NULL, splitType, TYPE_NAMES } from '../../declaration/type-names.js';
import { misuse, quoteName } from '../failure.js';
import type { KeyField } from '../job.js';

/** A comma after a backslash is part of a name. */
function splitLists(lists: readonly string[]): string[] {
  return lists
    .flatMap((list) => list.split(/(?<!\\),/))
    .map((item) => item.replaceAll('\\,', ',').trim());
}

function checkNamedOnce(option: string, names: readonly string[]): void {
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined) throw misuse(`${option} names ${quoteName(repeated)} twice.`);
}

function readPlainField(name: string): KeyField {
  if (name === '') throw misuse('--fields has an empty name. Write it as --fields a,b.');
  return { name, steps: [name] };
}

/** Reads `user.id` or `userId=user.id`. A dot after a backslash is part of a name. */
function readPathField(item: string): KeyField {
  const equals = item.indexOf('=');
  const path = item.slice(equals + 1).trim();
  const steps = path.split(/(?<!\\)\./).map((step) => step.replaceAll('\\.', '.'));
  const name = equals < 0 ? steps.join('.') : item.slice(0, equals).trim();
  if (name === '' || steps.includes('')) {
    const fix = 'Write it as user.id, items.0.sku or userId=user.id.';
    throw misuse(`--paths has an empty name in ${quoteName(item)}. ${fix}`);
  }
  return { name, steps };
}

export function readKeyFields(
  names: readonly string[] = [],
  paths: readonly string[] = [],
): KeyField[] | undefined {
  const fields = [
    ...splitLists(names).map(readPlainField),
    ...splitLists(paths).map(readPathField),
  ];
  checkNamedOnce(
    paths.length > 0 ? 'The key' : '--fields',
    fields.map(({ name }) => name),
  );
  return fields.length > 0 ? fields : undefined;
}

function readTypeOption(item: string): [name: string, field: DeclaredField] {
  const equals = item.lastIndexOf('=');
  const name = item.slice(0, Math.max(equals, 0)).trim();
  const type = item.slice(equals + 1).trim();
  if (name !== '' && splitType(type)) return [name, declareField(name, type)];
  const types = `The types are ${TYPE_NAMES.join(', ')}.`;
  const nullable = `Add ${OR_NULL} to one, and an empty cell is null.`;
  throw misuse(`--types takes NAME=TYPE, got ${quoteName(item)}. ${types} ${nullable}`);
}

/** The type of each field that `--types` names, such as `int` or `int-or-null`. */
export function readTypes(
  lists: readonly string[] = [],
  fields: readonly KeyField[] | undefined,
): Map<string, DeclaredField> {
  const entries = splitLists(lists).map(readTypeOption);
  const names = entries.map(([name]) => name);
  checkNamedOnce('--types', names);
  const stray = fields && names.find((name) => !fields.some((field) => field.name === name));
  if (stray !== undefined) {
    const renamed = fields?.find(({ steps }) => steps.join('.') === stray);
    const problem = renamed
      ? `which has the name ${quoteName(renamed.name)} in the key. Use that name.`
      : 'which is not in --fields or --paths. To give a column another name, write --paths NAME=COLUMN.';
    throw misuse(`--types names ${quoteName(stray)}, ${problem}`);
  }
  return new Map(entries);
}
