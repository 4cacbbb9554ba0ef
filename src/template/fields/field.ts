import { isPlainObject } from '../../canonical/members.js';
import { describe, invalidArgument, KeyError } from '../../errors.js';
import { isStandardSchema, type StandardSchema } from '../../key/standard-schema.js';
import { checkInteger, checkOptions } from '../../options.js';
import { digestRule, isHashOrToken, sha256Rule, tokenRule } from './whole-key.js';
import {
  bigintRule,
  booleanRule,
  dayRule,
  instantRule,
  intRule,
  numberRule,
  oneOfRule,
  paddedRule,
  type Rule,
  rawRule,
  stringRule,
  uuidRule,
} from './field-type.js';
import { schemaRule } from './schema.js';

declare const types: unique symbol;

/**
 * The type of a placeholder, made by {@link field}: what building takes, and what parsing gives.
 *
 * @example
 * const id: Field<number> = field.int();
 * template('post:%id%', { fields: { id } })({ id: 7 }); // => 'post:7'
 */
export interface Field<Input = unknown, Output = Input> {
  readonly [types]: { readonly input: Input; readonly output: Output };
}

export type AnyField = Field | StandardSchema<unknown, unknown>;

export type InputOf<Declared> =
  Declared extends Field<infer Input, unknown>
    ? Input
    : Declared extends StandardSchema<infer Input, infer _Output>
      ? Input
      : never;

export type OutputOf<Declared> =
  Declared extends Field<unknown, infer Output>
    ? Output
    : Declared extends StandardSchema<infer _Input, infer Output>
      ? Output
      : never;

const MAX_PADDED_WIDTH = 64;

const rules = new WeakMap<object, Rule>();

function define<Input, Output = Input>(rule: Rule): Field<Input, Output> {
  const declared = Object.freeze({ kind: rule.kind });
  rules.set(declared, rule);
  return declared as unknown as Field<Input, Output>;
}

function ruleOf(name: string, declared: unknown, inSortKey: boolean): Rule {
  const rule = rules.get(declared as object);
  if (rule) return rule;
  if (isStandardSchema(declared)) return schemaRule(declared, inSortKey);
  throw invalidArgument(name, 'a field, such as field.int(), or a Standard Schema', declared);
}

/** Reads the option `fields`. */
export function rulesOf(fields: unknown, inSortKey: boolean): Map<string, Rule> {
  if (fields === undefined) return new Map();
  if (!isPlainObject(fields)) throw invalidArgument('fields', 'a plain object', fields);
  return new Map(
    Object.entries(fields).map(([name, declared]) => [
      name,
      ruleOf(`The field ${describe(name)}`, declared, inSortKey),
    ]),
  );
}

/**
 * The types that a placeholder can be given. A Standard Schema can stand in for any of them.
 *
 * @example
 * const visits = template('visits:%on%', { fields: { on: field.day() } });
 * visits({ on: '2026-03-20' }); // => 'visits:2026-03-20'
 */
export const field = {
  /** A string and nothing else. With `case: 'lower'`, `'Ann'` is written `ann`. */
  string(options?: { readonly case?: 'keep' | 'lower' | 'upper' }): Field<string> {
    checkOptions(options, ['case']);
    const chosen = options?.case;
    if (chosen === undefined || chosen === 'keep') return define(stringRule());
    if (chosen === 'lower') return define(stringRule((text) => text.toLowerCase()));
    if (chosen === 'upper') return define(stringRule((text) => text.toUpperCase()));
    throw invalidArgument('case', '"keep", "lower" or "upper"', chosen);
  },

  /** A safe integer of either sign: `42` is written `42`, and `b42` in a sort key. */
  int: (): Field<number> => define(intRule()),

  /** An integer from 0 that fits in `width` digits: with a width of 4, `42` is written `0042`. */
  padded: (width: number): Field<number> =>
    define(paddedRule(checkInteger('width', width, 1, MAX_PADDED_WIDTH))),

  /** A finite number: `0.5` is written `0.5`, and `bfe0000000000000` in a sort key. */
  number: (): Field<number> => define(numberRule()),

  /** A bigint: `42n` is written `42`, and `b42` in a sort key. */
  bigint: (): Field<bigint> => define(bigintRule()),

  /** A boolean, written `false` or `true`. */
  boolean: (): Field<boolean> => define(booleanRule()),

  /** A day of the calendar, given and written as `2026-03-20`. */
  day: (): Field<string> => define(dayRule()),

  /** A valid Date, written `2026-03-20T09:30:00.000Z`. */
  instant: (): Field<Date> => define(instantRule()),

  /** A UUID of any version, written in lower case. */
  uuid: (): Field<string> => define(uuidRule()),

  /** One of these strings, as in `field.oneOf(['draft', 'live'])`. */
  oneOf<const Value extends string>(values: readonly Value[]): Field<Value> {
    const list = Array.isArray(values) ? [...values] : [];
    if (list.length === 0 || list.some((value) => typeof value !== 'string')) {
      throw invalidArgument('values', 'an array of one or more strings', values);
    }
    return define(oneOfRule(list));
  },

  /** A string that is not escaped, such as the path `a/b c`. For a template's last placeholder. */
  raw: (): Field<string> => define(rawRule()),

  /** A whole key as its token, which parses back: `{ a: 1 }` is written `eyJhIjoxfQ`. */
  token: <Value = unknown>(): Field<Value> => define(tokenRule()),

  /**
   * A whole key as its 64-bit digest: `{}` is written `2e1472b57af294d1`. Parsing gives those
   * digits, and building takes them back. Where an adversary chooses the values, use `sha256`.
   */
  digest: <Value extends object = object>(): Field<Value | string, string> => define(digestRule()),

  /** As `digest`, with the 64 hex digits of the key's SHA-256. */
  sha256: <Value extends object = object>(): Field<Value | string, string> => define(sha256Rule()),

  /** In a sort key, the same field with the greatest value first: `field.desc(field.instant())`. */
  desc<Declared extends AnyField>(
    ascending: Declared,
  ): Field<InputOf<Declared>, OutputOf<Declared>> {
    const rule = ruleOf('The argument of field.desc', ascending, true);
    if (rule.descending || isHashOrToken(rule.kind)) {
      const reason = rule.descending ? 'is descending already' : 'has no order';
      const message = `This ${rule.kind} field ${reason}. Use it without field.desc().`;
      throw new KeyError('INVALID_ARGUMENT', message);
    }
    return define({ ...rule, descending: true });
  },
};
