// The fields that take any string: the declared one, the raw one, and those of a placeholder that
// has no declared field.
import { numberToText } from '../../codec/language.js';
import { checked } from '../../codec/platform.js';
import { LONE_SURROGATE } from '../../codec/utf8.js';
import { describe, invalidArgument } from '../../errors.js';
import { checkOptions } from '../../options.js';
import { splitShortened } from '../spelling/shortened.js';
import { converting, type FieldType } from './field-type.js';

export const SCALARS = 'a string, finite number, bigint or boolean';

export function scalarText(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return Number.isFinite(value) ? numberToText(value) : undefined;
  if (typeof value === 'bigint') return numberToText(value);
  return typeof value === 'boolean' ? `${value}` : undefined;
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
  inSortKey: 'as strings',
  textStarts: (start) => [start],
  texts: 'open',
  samples: ['', '1'],
  minLength: 0,
  takesAnyString: true,
  hash: undefined,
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

// Case conversion comes from the engine's Unicode tables. The samples have the Turkish i, letters
// that become several, a letter above U+FFFF, the final sigma, and Georgian, which has had two
// cases since Unicode 11.
const toLower = /* @__PURE__ */ checked(
  'String.prototype.toLowerCase',
  (text: string) => text.toLowerCase(),
  ['I\u00c4\u0130\u1e9e\u01c5\u0416\u1c90\ud801\udc00 \u0391\u03a3.\u0391\u03a3. \u03a3'],
  'i\u00e4i\u0307\u00df\u01c6\u0436\u10d0\ud801\udc28 \u03b1\u03c3.\u03b1\u03c2. \u03c3',
);
const toUpper = /* @__PURE__ */ checked(
  'String.prototype.toUpperCase',
  (text: string) => text.toUpperCase(),
  ['i\u00e4\u0131\u00df\u0149\u01c5\u0436\u10d0\ud801\udc28 \u03c2\u1fb3'],
  'I\u00c4ISS\u02bcN\u01c4\u0416\u1c90\ud801\udc00 \u03a3\u0391\u0399',
);

const inOneCase = (convert: (text: string) => string): FieldType => ({
  ...anyString('a string', (value) => (typeof value === 'string' ? convert(value) : undefined)),
  // In lower case, Σ is ς at the end of a word and σ inside one. Full stops, apostrophes and
  // accents do not end a word, so `start` may leave it open. It is converted both as the end of the
  // text and with a letter after it. No other conversion depends on what follows.
  textStarts: (start) => [convert(start), convert(`${start}a`).slice(0, -1)],
  takesAnyString: false,
});

export function stringField(options?: { readonly case?: unknown }): FieldType {
  checkOptions(options, ['case']);
  const chosen = options?.case;
  if (chosen === undefined || chosen === 'keep') return anyString('a string', onlyString);
  if (chosen !== 'lower' && chosen !== 'upper') {
    throw invalidArgument('case', '"keep", "lower" or "upper"', chosen);
  }
  const convert = chosen === 'lower' ? toLower : toUpper;
  // The first call checks the engine, so a broken one throws here and not at the first key.
  convert('');
  return inOneCase(convert);
}

export const rawField = (): FieldType => ({
  // A driver would send every lone surrogate as U+FFFD, and so merge keys.
  ...anyString('a string with no lone surrogate', (value) =>
    typeof value === 'string' && !LONE_SURROGATE.test(value) ? value : undefined,
  ),
  kind: 'raw',
  inTemplate: {
    conflictOf: (key) =>
      splitShortened(key) &&
      `The raw value makes ${describe(key)} end as a shortened key does. Use field.string().`,
  },
  takesAnyString: false,
});
