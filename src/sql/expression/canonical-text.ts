// The SQL for a key's canonical text. The names are known, so only the values are computed.
import { MAX_BYTES } from '../../canonical/limits.js';
import { utf8Length } from '../../codec/utf8.js';
import { canonicalize } from '../../key/functions.js';
import type { Engine, ValueType } from './engine.js';
import type { Field } from './fields.js';

interface Spelling {
  /** What stands before and after the text that an engine writes. */
  readonly around?: readonly [string, string];
  /** What the value must be, for the engine's error. It is plain text, so that it stays readable. */
  readonly expected: string;
}

const SPELLINGS: Readonly<Record<ValueType, Spelling>> = {
  string: { expected: 'Unicode text' },
  int: { expected: 'a whole number of at most 53 bits' },
  bigint: { around: ['{"$:bigint":"', '"}'], expected: 'a whole number of an exact type' },
  boolean: { expected: 'a boolean' },
  date: {
    around: ['{"$:date":"', 'Z"}'],
    expected: 'a time in whole milliseconds, in the years 1 to 9999',
  },
  day: { around: ['"', '"'], expected: 'a day in the years 1 to 9999' },
  bytes: { around: ['{"$:bytes":"', '"}'], expected: 'bytes' },
  number: { expected: 'a finite double' },
};

/** A control character takes six bytes, as `\u0001`. */
const MOST_GROWTH = 6;
/** No other value is longer than a tag around PostgreSQL's largest `numeric`, of 131,072 digits. */
const MOST_OTHER_BYTES = 132_000;

function valueText(engine: Engine, { name, type, source, write }: Field): string {
  const { around, expected } = SPELLINGS[type];
  const value = write(source);
  const text = around
    ? engine.concat([engine.literal(around[0]), value.text, engine.literal(around[1])])
    : value.text;
  const shownName = name.slice(0, 30).replace(/\W/g, '_');
  const message = `canonkey: ${shownName} must be ${value.expected ?? expected}`;
  return engine.field(source, { fits: value.fits, text }, message);
}

/** The text before each value. */
function labelsOf(fields: readonly Field[]): string[] {
  // The name of a lone member may need one more `$`, so as not to look like a tag.
  if (fields.length === 1) return [canonicalize({ [fields[0].name]: 0 }).slice(0, -'0}'.length)];
  return fields.map(({ name }, index) => `${index === 0 ? '{' : ','}${canonicalize(name)}:`);
}

/** A condition that holds if `text` is within the limit of format 1. */
function fitsLimit(engine: Engine, fields: readonly Field[], labels: string[], text: string) {
  const exactly = `${engine.size(text)} <= ${MAX_BYTES}`;
  const { columnSize } = engine;
  if (!columnSize) return exactly;
  const room = MAX_BYTES - utf8Length(labels.join('')) - fields.length * MOST_OTHER_BYTES;
  const sizes = fields.flatMap(({ type, source }) =>
    type === 'string' || type === 'bytes' ? [`coalesce(${columnSize(source, type)}, 0)`] : [],
  );
  if (sizes.length === 0) return room < 0 ? exactly : 'true';
  const surely = `${sizes.join(' + ')} < ${Math.floor(room / MOST_GROWTH)}`;
  return `CASE WHEN ${surely} THEN true ELSE ${exactly} END`;
}

export function canonicalText(engine: Engine, fields: readonly Field[]): string {
  const labels = labelsOf(fields);
  const members = fields.flatMap((field, index) => [
    engine.literal(labels[index]),
    valueText(engine, field),
  ]);
  const start = fields.length === 0 ? [engine.literal('{')] : [];
  const text = engine.concat([...start, ...members, engine.literal('}')]);
  const fits = fitsLimit(engine, fields, labels, text);
  return engine.require({ fits, text }, 'canonkey: a key must be UTF-8 of at most 16 MiB');
}
