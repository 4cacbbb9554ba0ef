// The fields that take any string: the declared one, the raw one, and those of a placeholder that
// has no declared field.
import { LONE_SURROGATE } from '../../codec/utf8.js';
import { invalidArgument } from '../../errors.js';
import { checkOptions } from '../../options.js';
import { orderedAsStrings } from '../spelling/sorting.js';
import { converting, type FieldType } from './field-type.js';

export const SCALARS = 'a string, finite number, bigint or boolean';

export function scalarText(value: unknown): string | undefined {
  const type = typeof value;
  const isScalar =
    type === 'string' || type === 'bigint' || type === 'boolean' || Number.isFinite(value);
  return isScalar ? String(value) : undefined;
}

export const onlyString = (value: unknown): string | undefined =>
  typeof value === 'string' ? value : undefined;

const anyString = (
  expected: string,
  toText: (value: unknown) => string | undefined,
  fix?: string,
): FieldType => ({
  kind: 'string',
  ...converting({ expected, fix, toText, toValue: String }),
  inTemplate: 'escaped',
  inSortKey: orderedAsStrings(),
  textStarts: (start) => [start],
  texts: 'open',
  samples: ['', '1'],
  minLength: 0,
  takesAnyString: true,
  isHash: false,
});

/** The type of a template's placeholder that has no declared field. */
export const undeclaredInTemplate = (): FieldType =>
  anyString(
    SCALARS,
    scalarText,
    'For other values declare a field, such as field.instant() or field.digest().',
  );

/** The type of a sort key's placeholder that has no declared field. */
export const undeclaredInSortKey = (): FieldType =>
  anyString(
    'a string',
    onlyString,
    'As text, 10 sorts before 9: in the option fields, declare field.int(), field.number(), ' +
      'field.bigint(), field.boolean() or field.instant().',
  );

const inOneCase = (convert: (text: string) => string): FieldType => ({
  ...anyString('a string', (value) => (typeof value === 'string' ? convert(value) : undefined)),
  // In lower case, Σ is ς at the end of a word and σ inside one. Full stops, apostrophes and accents
  // do not end a word, so `start` may leave it open. It is converted both as the end of the text
  // and with a letter after it. No other conversion depends on what follows.
  textStarts: (start) => [convert(start), convert(`${start}a`).slice(0, -1)],
  takesAnyString: false,
});

export function stringField(options?: { readonly case?: unknown }): FieldType {
  checkOptions(options, ['case']);
  const chosen = options?.case;
  if (chosen === undefined || chosen === 'keep') return anyString('a string', onlyString);
  if (chosen === 'lower') return inOneCase((text) => text.toLowerCase());
  if (chosen === 'upper') return inOneCase((text) => text.toUpperCase());
  throw invalidArgument('case', '"keep", "lower" or "upper"', chosen);
}

export const rawField = (): FieldType => ({
  // A driver would send every lone surrogate as U+FFFD, and so merge keys.
  ...anyString('a string with no lone surrogate', (value) =>
    typeof value === 'string' && !LONE_SURROGATE.test(value) ? value : undefined,
  ),
  kind: 'raw',
  inTemplate: 'raw',
  takesAnyString: false,
});
