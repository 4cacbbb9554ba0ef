import { invalidArgument } from '../../errors.js';
import { checkInteger, checkOptions } from '../../options.js';
import type { Dialect, TextParameter } from '../../sql/dialects/index.js';
import { checkKeyText, invalidTemplate } from '../errors.js';
import { readFieldTypes } from '../fields/field.js';
import type { FieldTypes } from '../fields/field-type.js';
import { undeclaredInSortKey } from '../fields/string.js';
import { buildKey, joinSlots, writeLeading } from '../pattern/build.js';
import { compileLayout, isRaw, type Layout } from '../pattern/layout.js';
import { fitsIn, keyTooLong } from '../pattern/max-bytes.js';
import { parseLayout } from '../pattern/parse.js';
import { checkLiteral, isPlaceholderName, parseSource } from '../pattern/source.js';
import type {
  Builder,
  Exact,
  FieldsFor,
  Inputs,
  NamesOf,
  NoMembers,
  Only,
  Outputs,
} from '../pattern/types.js';
import { DYNAMODB_MAX_BYTES, type KeyRange, rangeOf, toInclusive } from './range.js';
import { keyCondition, sortKeyColumn } from './stores.js';

interface Bounds<Value> {
  readonly gt?: Value | undefined;
  readonly gte?: Value | undefined;
  readonly lt?: Value | undefined;
  readonly lte?: Value | undefined;
  readonly beginsWith?: (Value extends string ? string : never) | undefined;
}

/** Each run of leading values that leaves a field, with bounds on that field. */
type Bounded<Names extends readonly string[], Input> = Names extends readonly [
  ...infer Before extends string[],
  infer Next extends keyof Input,
]
  ? [leading: Only<Input, Before[number]>, bounds?: Bounds<Input[Next]>] | Bounded<Before, Input>
  : never;

type RangeQuery<Names extends readonly string[], Input> = string extends Names[number]
  ? [leading?: Partial<Input>, bounds?: Bounds<string | number | bigint | boolean | Date>]
  : [leading?: Input] | Bounded<Names, Input>;

/** A key attribute's value as the DynamoDB client takes it. */
type Marshalled = { S: string } | { N: string } | { B: Uint8Array };

interface KeySchema<Value> {
  /** The partition key's attribute, with the value to query. */
  readonly partition: Readonly<Record<string, Value>>;
  /** The sort key's attribute. */
  readonly sort: string;
}

/**
 * A function from values to a key that sorts as they do, made by {@link sortKey}.
 *
 * @example
 * const page: SortKey<['n'], { n: number }> = sortKey('page#%n%', { fields: { n: field.int() } });
 * page({ n: 10 }); // => 'page#b10'
 */
export interface SortKey<Names extends readonly string[], Input, Output = Input>
  extends Builder<Names, Input, Output> {
  /** The keys with these leading values whose next field is within the bounds, in byte order. */
  range(...query: RangeQuery<Names, Input>): { gte: string; lt: string };
  /** The same keys with both ends included: a pair that DynamoDB's `BETWEEN` accepts. */
  between(...query: RangeQuery<Names, Input>): [low: string, high: string];
  /** The same keys as the `start` and `stop` of Redis's `ZRANGE … BYLEX`. */
  byLex(...query: RangeQuery<Names, Input>): [start: string, stop: string];
  /**
   * The same keys of one partition, to spread into a DynamoDB query. The values take the form of
   * the partition's: `{ S: 'a' }` for the client, or `'a'` for the document client.
   */
  keyCondition<Value extends Marshalled | string | number | bigint | Uint8Array>(
    schema: KeySchema<Value>,
    ...query: RangeQuery<Names, Input>
  ): {
    KeyConditionExpression: string;
    ExpressionAttributeNames: Record<string, string>;
    ExpressionAttributeValues: Record<
      string,
      Value | (Value extends Marshalled ? { S: string } : string)
    >;
  };
  /**
   * A SQL column for these keys. It converts keys and bounds to what the driver must be given:
   * bytes for MySQL, where a string may lose characters. It is also the argument of Drizzle's
   * `customType`.
   */
  column<Name extends Dialect>(
    dialect: Name,
  ): {
    /** The type for `CREATE TABLE`. It orders the keys by their bytes, and can be indexed. */
    readonly type: string;
    /** The type for Drizzle's `customType`. */
    readonly dataType: () => string;
    /** The parameter to bind for a key, a prefix or an end of a range. */
    readonly toDriver: {
      (key: string): TextParameter<Name>;
      (key: string | null): TextParameter<Name> | null;
    };
    /** The key in what the driver returned. */
    readonly fromDriver: {
      (stored: NonNullable<unknown>): string;
      (stored: NonNullable<unknown> | null | undefined): string | null;
    };
    /** The two parameters to bind for `k >= ? AND k < ?`. */
    range(...query: RangeQuery<Names, Input>): {
      gte: TextParameter<Name>;
      lt: TextParameter<Name>;
    };
  };
  /** The same as `column(dialect).type`. */
  columnType(dialect: Dialect): string;
}

// The limit on maxBytes. An open range may end in a string of maxBytes, so it must stay modest.
const MAX_SORT_KEY_BYTES = 65_535;

function layoutOf(source: unknown, types: FieldTypes): Layout {
  const layout = compileLayout(parseSource(source, types), types, {
    undeclared: undeclaredInSortKey(),
    hasHashTags: false,
    spellingOf: ({ inSortKey, isDescending }, following) =>
      (isDescending && inSortKey.descending) || inSortKey.ascending(following),
  });
  const raw = layout.slots.find(isRaw);
  if (raw) {
    const problem = `%${raw.name}% is raw, but a sort key escapes every string.`;
    throw invalidTemplate(layout.text, `${problem} Declare field.string().`);
  }
  if ([...layout.text].some((character) => character < ' ')) {
    throw invalidTemplate(layout.text, 'a sort key cannot contain a control character. Use "#".');
  }
  return layout;
}

function toSortKey(layout: Layout, maxBytes: number): unknown {
  const limited = (key: string): string => {
    if (fitsIn(key, maxBytes)) return key;
    throw keyTooLong(key, maxBytes, 'Pass shorter values, or raise maxBytes.');
  };
  const range = (leading?: unknown, bounds?: unknown): KeyRange =>
    rangeOf(layout, maxBytes, leading, bounds);
  const between = (leading?: unknown, bounds?: unknown): string[] =>
    toInclusive(layout, maxBytes, range(leading, bounds));
  const members = {
    parse: (text: string) =>
      fitsIn(checkKeyText(text), maxBytes) ? parseLayout(layout, text) : undefined,
    prefix: (leading?: unknown) => limited(joinSlots(layout, writeLeading(layout, leading))),
    range,
    between,
    byLex(leading?: unknown, bounds?: unknown): string[] {
      const { gte, lt } = range(leading, bounds);
      return [`[${gte}`, `(${lt}`];
    },
    keyCondition: (schema: unknown, leading?: unknown, bounds?: unknown) =>
      keyCondition(schema, between(leading, bounds)),
    column: (dialect: unknown) => sortKeyColumn(dialect, maxBytes, range),
    columnType: (dialect: unknown) => sortKeyColumn(dialect, maxBytes, range).type,
    source: layout.text,
  };
  return Object.freeze(
    Object.assign((values: unknown) => limited(buildKey(layout, values)), members),
  );
}

function sourceOfTag(literals: readonly unknown[], names: readonly unknown[]): string {
  const pieces = literals.map((literal, index) => {
    const text = checkLiteral('The text of a sort key', literal);
    if (index === literals.length - 1) return text;
    if (isPlaceholderName(names[index])) return `${text}%${names[index]}%`;
    throw invalidArgument('A placeholder', 'a name of ASCII letters, digits and "_"', names[index]);
  });
  return pieces.join('');
}

/**
 * Makes keys whose UTF-8 bytes sort as their values do, field by field, with exact prefixes and
 * ranges. A placeholder with no declared field takes a string.
 *
 * @example
 * const score = sortKey('game#%game%#%points%', { fields: { points: field.int() } });
 * score({ game: 'go', points: 10 }); // => 'game#go#b10'
 * score.range({ game: 'go' }, { gte: 9 }); // => { gte: 'game#go#a9', lt: 'game#go$' }
 */
export function sortKey<const Source extends string, Fields extends FieldsFor<Source> = NoMembers>(
  source: Source,
  options?: {
    readonly fields?: Exact<Fields, NamesOf<Source>[number]>;
    /** The most bytes of UTF-8 that a key may have. By default 1,024, as in DynamoDB. */
    readonly maxBytes?: number;
  },
): SortKey<
  NamesOf<Source>,
  Inputs<NamesOf<Source>, Fields, string>,
  Outputs<NamesOf<Source>, Fields>
>;
/**
 * The tagged form, whose fields are all strings.
 *
 * @example
 * sortKey`org#${'org'}#case#${'id'}`.prefix({ org: 'a' }); // => 'org#a#case#'
 */
export function sortKey<const Names extends readonly string[]>(
  literals: TemplateStringsArray,
  ...names: Names
): SortKey<Names, Inputs<Names, NoMembers, string>, Outputs<Names, NoMembers>>;
export function sortKey(source: unknown, ...rest: readonly unknown[]): unknown {
  if (Array.isArray(source) && 'raw' in source) {
    return toSortKey(layoutOf(sourceOfTag(source, rest), new Map()), DYNAMODB_MAX_BYTES);
  }
  checkOptions(rest[0], ['fields', 'maxBytes']);
  const { fields, maxBytes = DYNAMODB_MAX_BYTES } = (rest[0] ?? {}) as Record<string, unknown>;
  const layout = layoutOf(source, readFieldTypes(fields, true));
  return toSortKey(layout, checkInteger('maxBytes', maxBytes, 1, MAX_SORT_KEY_BYTES));
}
