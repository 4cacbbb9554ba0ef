// The fields of a key that is declared by a Standard Schema.
import { equals } from '../canonical/equal.js';
import { symbolFault } from '../canonical/fault.js';
import { MAX_DEPTH } from '../canonical/limits.js';
import { isPlainObject, type Members, symbolMember } from '../canonical/members.js';
import { type BytesConsumer, formOfValue } from '../canonical/write/scratch.js';
import { KeyError, type Path } from '../errors.js';
import { membersOf } from './fields.js';
import { missingField, unexpectedField } from './named-fields.js';
import { type StandardSchema, validate } from './standard-schema.js';

function own(holder: unknown, step: string | number): unknown {
  const has = typeof holder === 'object' && holder !== null && Object.hasOwn(holder, step);
  return has ? (holder as Members)[step] : undefined;
}

/** The path of a member that `a` has and `b` lacks. */
function extraMember(a: unknown, b: unknown, path: Path = []): Path | undefined {
  if (a === b || path.length >= MAX_DEPTH) return undefined;
  const records = isPlainObject(a) && isPlainObject(b);
  if (!records && !(Array.isArray(a) && Array.isArray(b))) return undefined;
  const symbol = records ? symbolMember(a) : undefined;
  if (symbol !== undefined) throw symbolFault(symbol).toError();
  for (const [name, value] of Object.entries(a as object)) {
    const step = records ? name : Number(name);
    const other = own(b, step);
    if (records && value !== undefined && other === undefined) return [...path, step];
    const inner = typeof value === 'object' && extraMember(value, other, [...path, step]);
    if (inner) return inner;
  }
  return undefined;
}

/** A schema's refusal, as a missing field where it is one. */
function explain(error: unknown, fields: Members): unknown {
  if (!(error instanceof KeyError) || error.code !== 'INVALID_FIELD' || !error.path) return error;
  return error.path.reduce(own, fields) === undefined ? missingField(error.path) : error;
}

export function schemaFields(schema: StandardSchema) {
  return <Result>(fields: Members, form: BytesConsumer<Result>): Result => {
    let output: unknown;
    try {
      output = validate(schema, fields);
    } catch (error) {
      throw explain(error, fields);
    }
    const members = membersOf(output);
    // Most schemas drop what they do not know, which would make two keys one.
    const dropped = extraMember(fields, members);
    if (dropped) throw unexpectedField(dropped);
    return formOfValue(members, form);
  };
}

/** Refuses a token's fields where the schema makes others of them: it never wrote that token. */
export function checkStored(stored: Members, output: Members): void {
  const filled = extraMember(output, stored);
  if (filled) throw missingField(filled);
  const path = Object.keys(stored).filter((name) => !equals(stored[name], output[name]));
  const message = 'the schema changes the value in this token. Read it with CompositeKey.decode.';
  throw new KeyError('INVALID_FIELD', message, { path: path.slice(0, 1) });
}
