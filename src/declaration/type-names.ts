// The names of the types. They stand apart from the readers in types/, which `keyExpression` does
// not need in its bundle.

export const TYPE_NAMES = [
  'string',
  'uuid',
  'int',
  'bigint',
  'decimal',
  'number',
  'boolean',
  'date',
  'instant',
  'day',
  'bytes',
  'object',
] as const;

export type TypeName = (typeof TYPE_NAMES)[number];

export const OR_NULL = '-or-null';

/** A type as a declaration spells it, such as `int` or `int-or-null`. */
export type TypeSpelling = TypeName | `${TypeName}-or-null`;

/** The parts of a spelling such as `int-or-null`, or `undefined` if it names no type. */
export function splitType(spelling: unknown): { type: TypeName; orNull: boolean } | undefined {
  const type = TYPE_NAMES.find((name) => spelling === name || spelling === name + OR_NULL);
  return type && { type, orNull: spelling !== type };
}
