import { invalidArgument } from '../../errors.js';
import { checkInteger, checkOptions } from '../../options.js';
import { ignoresExtra } from '../../rows/field-of-row.js';
import { checkKeyText, invalidTemplate } from '../errors.js';
import { readFieldTypes } from '../fields/field.js';
import type { FieldTypes } from '../fields/field-type.js';
import { undeclaredInSortKey } from '../fields/string.js';
import { buildKey, joinSlots, writeLeading } from '../pattern/build.js';
import { type CompiledTemplate, compileTemplate, isRaw } from '../pattern/compile.js';
import { fitsIn, keyTooLong } from '../pattern/max-bytes.js';
import { parseKey } from '../pattern/parse.js';
import { buildFromRow, parameterRowCheck } from '../pattern/row.js';
import { checkLiteral, isPlaceholderName, parseSource } from '../pattern/source.js';
import type {
  Exact,
  ExtraOption,
  FieldsFor,
  Inputs,
  NamesOf,
  NoMembers,
  Outputs,
} from '../pattern/types.js';
import { sortingOf } from '../spelling/sorting.js';
import { DYNAMODB_MAX_BYTES, type KeyRange, rangeOf, toInclusive } from './range.js';
import { keyCondition, sortKeyColumn } from './stores.js';
import type { SortKey } from './types.js';

// The limit on maxBytes. An open range may end in a string of maxBytes, so it must stay modest.
const MAX_SORT_KEY_BYTES = 65_535;

function compileSortKey(source: unknown, types: FieldTypes): CompiledTemplate {
  const compiled = compileTemplate(parseSource(source, types), types, {
    undeclared: undeclaredInSortKey(),
    hasHashTags: false,
    marksOf: ({ optional, isDescending }) =>
      isDescending ? optional?.descending : optional?.ascending,
    spellingOf: (type, following) =>
      (type.isDescending && sortingOf(type).descending) || sortingOf(type).ascending(following),
  });
  const raw = compiled.slots.find(isRaw);
  if (raw) {
    const problem = `%${raw.name}% is raw, but a sort key escapes every string.`;
    throw invalidTemplate(compiled.text, `${problem} Declare field.string().`);
  }
  if ([...compiled.text].some((character) => character < ' ')) {
    throw invalidTemplate(compiled.text, 'a sort key cannot contain a control character. Use "#".');
  }
  return compiled;
}

function toSortKey(compiled: CompiledTemplate, maxBytes: number, extra?: unknown): unknown {
  const plainText = compiled.names.length === 0 ? compiled.text : '';
  const checkRow = ignoresExtra(extra)
    ? parameterRowCheck(compiled, plainText, compiled.text)
    : undefined;
  const limit = { maxBytes, advice: 'Pass shorter values, or raise maxBytes.' };
  const limited = (key: string): string => {
    if (fitsIn(key, maxBytes)) return key;
    throw keyTooLong(key, maxBytes, limit.advice);
  };
  const range = (leading?: unknown, bounds?: unknown): KeyRange =>
    rangeOf(compiled, maxBytes, leading, bounds);
  const between = (leading?: unknown, bounds?: unknown): string[] =>
    toInclusive(compiled, maxBytes, range(leading, bounds));
  const column = (dialect: unknown) => sortKeyColumn(dialect, maxBytes, range);
  const members = {
    parse: (text: string) =>
      fitsIn(checkKeyText(text), maxBytes) ? parseKey(compiled, text) : undefined,
    prefix: (leading?: unknown) =>
      limited(joinSlots(compiled, writeLeading(compiled, leading, limit))),
    range,
    between,
    byLex(leading?: unknown, bounds?: unknown): string[] {
      const { gte, lt } = range(leading, bounds);
      return [`[${gte}`, `(${lt}`];
    },
    keyCondition: (schema: unknown, leading?: unknown, bounds?: unknown) =>
      keyCondition(schema, between(leading, bounds)),
    column,
    columnType: (dialect: unknown) => column(dialect).type,
    source: compiled.text,
  };
  const build = (values: unknown): string =>
    limited(
      checkRow
        ? buildFromRow(compiled, checkRow(values), limit)
        : buildKey(compiled, values, limit),
    );
  return Object.freeze(Object.assign(build, members));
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
export function sortKey<
  const Source extends string,
  Fields extends FieldsFor<Source> = NoMembers,
  Extra extends ExtraOption = ExtraOption,
>(
  source: Source,
  options?: {
    readonly fields?: Exact<Fields, NamesOf<Source>[number]>;
    /** The most bytes of UTF-8 that a key may have. By default 1,024, as in DynamoDB. */
    readonly maxBytes?: number;
    /**
     * With `'ignore'`, building a key reads its parameters from any object, such as a row or an
     * entity, and ignores the rest of it. By default an extra member throws. `prefix` and the
     * ranges always throw for one. Write every placeholder as `%id%`: beside one, `{id}` is plain text.
     */
    readonly extra?: Extra | undefined;
  },
): SortKey<
  NamesOf<Source>,
  Inputs<NamesOf<Source>, Fields, string>,
  Outputs<NamesOf<Source>, Fields>,
  Extra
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
    return toSortKey(compileSortKey(sourceOfTag(source, rest), new Map()), DYNAMODB_MAX_BYTES);
  }
  checkOptions(rest[0], ['fields', 'maxBytes', 'extra']);
  const {
    fields,
    extra,
    maxBytes = DYNAMODB_MAX_BYTES,
  } = (rest[0] ?? {}) as Record<string, unknown>;
  const compiled = compileSortKey(source, readFieldTypes(fields, true));
  return toSortKey(compiled, checkInteger('maxBytes', maxBytes, 1, MAX_SORT_KEY_BYTES), extra);
}
