// The SQL for a key's canonical text. The names are known, so only the values are computed.
import { MAX_BYTES } from '../../canonical/limits.js';
import { utf8Length } from '../../codec/utf8.js';
import type { TypeName } from '../../declaration/type-names.js';
import { canonicalize } from '../../key/functions.js';
import type { Engine } from './engine.js';
import type { SqlField } from './fields.js';

/** What all engines share about the text of one type. */
interface TextOfType {
  /** What stands before and after the text that an engine writes. */
  readonly around?: readonly [string, string];
  /** What the value must be, for the engine's error. It is plain text, so that it stays readable. */
  readonly expected: string;
  /** If the text has no fixed limit: the kind of column whose size bounds it. */
  readonly sizedAs?: 'string' | 'bytes';
}

const TEXT_OF_TYPE: Readonly<Record<TypeName, TextOfType>> = {
  string: { expected: 'Unicode text', sizedAs: 'string' },
  uuid: { around: ['"', '"'], expected: 'a UUID' },
  int: { expected: 'a whole number of at most 53 bits' },
  bigint: { around: ['{"$:bigint":"', '"}'], expected: 'a whole number of an exact type' },
  decimal: { around: ['"', '"'], expected: 'a finite number of an exact type', sizedAs: 'string' },
  number: { expected: 'a finite double' },
  boolean: { expected: 'a boolean' },
  date: {
    around: ['{"$:date":"', 'Z"}'],
    expected: 'a time in whole milliseconds, in the years 1 to 9999',
  },
  instant: { around: ['"', 'Z"'], expected: 'a time in the years 1 to 9999' },
  day: { around: ['"', '"'], expected: 'a day in the years 1 to 9999' },
  bytes: { around: ['{"$:bytes":"', '"}'], expected: 'bytes', sizedAs: 'bytes' },
  object: { expected: 'an object', sizedAs: 'string' },
};

/** A control character takes six bytes, as `\u0001`. */
const MOST_GROWTH = 6;
/** The most bytes of a value with no `sizedAs`. The longest is a `bigint` of PostgreSQL's 131,072 digits. */
const MOST_OTHER_BYTES = 132_000;

/** A name as an error shows it. It stands in a SQL literal, and MySQL cuts long messages. */
const shown = (name: string): string => name.slice(0, 30).replace(/\W/g, '_');

function misfitMessage(engine: Engine, { name, column }: SqlField, expected: string): string {
  const message = `canonkey: ${shown(name)} must be ${expected}`;
  if (engine.rejectsWrongTypes) return message;
  const origin = column === undefined ? 'Its sql' : `Column ${shown(column)}`;
  return `${message}. ${origin} may have the wrong type`;
}

function valueText(engine: Engine, field: SqlField): string {
  const { type, source, column = '', exists, write } = field;
  const { around, expected } = TEXT_OF_TYPE[type];
  const value = write(source, field);
  // The escapes of format 1 are in lower case already, so the case can change after the quoting.
  const inner = field.ignoreCase ? engine.lowerAscii(value.text) : value.text;
  const text = around
    ? engine.concat([engine.literal(around[0]), inner, engine.literal(around[1])])
    : inner;
  const message = misfitMessage(engine, field, value.expected ?? expected);
  const written = engine.field(source, { fits: value.fits, text }, message);
  if (exists === undefined) return written;
  const missing = `canonkey: the column ${shown(column)} does not exist`;
  return engine.require({ fits: exists, text: written }, missing);
}

/** The parts of a member, which starts with `label`. An optional field that is NULL gives no text. */
function memberParts(engine: Engine, field: SqlField, label: string): string[] {
  const parts = [engine.literal(label), valueText(engine, field)];
  if (!field.optional) return parts;
  const isAbsent = engine.isNull(field.source);
  return [`CASE WHEN ${isAbsent} THEN ${engine.literal('')} ELSE ${engine.concat(parts)} END`];
}

const labelAfter = (separator: string, name: string): string =>
  `${separator}${canonicalize(name)}:`;

/** The name of a lone member may need one more `$`, so as not to look like a tag. */
const loneLabel = (name: string): string => canonicalize({ [name]: 0 }).slice(0, -'0}'.length);

/** The text of a key that has every field in every row. */
function fixedText(engine: Engine, fields: readonly SqlField[]): string {
  const members = fields.flatMap((field, index) => {
    const label = labelAfter(index === 0 ? '{' : ',', field.name);
    return memberParts(engine, field, fields.length === 1 ? loneLabel(field.name) : label);
  });
  const start = fields.length === 0 ? [engine.literal('{')] : [];
  return engine.concat([...start, ...members, engine.literal('}')]);
}

/**
 * The text of a key with optional fields. Any member can be the first, so each starts with `,"`.
 * Those two characters of the first member are then replaced by the start of the key.
 */
function varyingText(engine: Engine, fields: readonly SqlField[]): string {
  const { concat, literal } = engine;
  const members = fields.flatMap((field) =>
    memberParts(engine, field, labelAfter(',', field.name)),
  );
  // The start of the key depends on the members that the row has. With none, the key is `{}`. If the
  // only one has a name such as `$:a`, that name needs one more `$`, or it would look like a tag.
  // One sum tells these cases apart: such a member adds 1 to it, and any other member adds 2.
  const weights = fields.map(({ name, optional, source }) => {
    const weight = loneLabel(name) === labelAfter('{', name) ? 2 : 1;
    return optional ? `CASE WHEN ${engine.isNull(source)} THEN 0 ELSE ${weight} END` : weight;
  });
  const start = `CASE ${weights.join(' + ')} WHEN 0 THEN ${literal('{}')} WHEN 1 THEN ${literal('{"$')} ELSE ${literal('{"')} END`;
  return concat([start, `substr(${concat([...members, literal('}')])}, 3)`]);
}

/** A condition that holds if a text of `size` bytes is within the limit of format 1. */
function fitsLimit({ columnSize }: Engine, fields: readonly SqlField[], size: string): string {
  const exactly = `${size} <= ${MAX_BYTES}`;
  if (!columnSize) return exactly;
  const labels = fields.map(({ name }) =>
    fields.length === 1 ? loneLabel(name) : labelAfter(',', name),
  );
  const room = MAX_BYTES - utf8Length(labels.join('')) - fields.length * MOST_OTHER_BYTES;
  const sizes = fields.flatMap(({ type, source, trimmed }) => {
    const { sizedAs } = TEXT_OF_TYPE[type];
    // MariaDB refuses a generated column that measures a CHAR with its padding.
    return sizedAs ? [`coalesce(${columnSize(trimmed ?? source, sizedAs)}, 0)`] : [];
  });
  if (sizes.length === 0) return room < 0 ? exactly : 'true';
  const surely = `${sizes.join(' + ')} < ${Math.floor(room / MOST_GROWTH)}`;
  return `CASE WHEN ${surely} THEN true ELSE ${exactly} END`;
}

function withinLimit(engine: Engine, fields: readonly SqlField[], text: string): string {
  if (!engine.size) return text;
  const fits = fitsLimit(engine, fields, engine.size(text));
  return engine.require({ fits, text }, 'canonkey: a key must be UTF-8 of at most 16 MiB');
}

export function canonicalText(engine: Engine, fields: readonly SqlField[]): string {
  const text = (fields.some(({ optional }) => optional) ? varyingText : fixedText)(engine, fields);
  return withinLimit(engine, fields, text);
}

/** The text of a key that is the value of `field` itself, with no name around it. */
export function bareText(engine: Engine, field: SqlField): string {
  return withinLimit(engine, [field], valueText(engine, field));
}
