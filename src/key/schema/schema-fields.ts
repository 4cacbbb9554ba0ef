// The fields of a key that is declared by a Standard Schema.
import { classify } from '../../canonical/classify.js';
import { isPlainObject, type Members } from '../../canonical/members.js';
import { mapTag } from '../../canonical/tags/map.js';
import {
  type BytesConsumer,
  hasSameText,
  withWrittenValue,
} from '../../canonical/write/scratch.js';
import { missingField } from '../../declaration/missing-field.js';
import { isInputError, KeyError, type Path, reasonOf, unlessRejected } from '../../errors.js';
import { membersOf } from '../fields.js';
import { type AbsentMember, pathOf, visitAbsentMembers } from './absent-members.js';
import { droppedMember } from './dropped-member.js';
import { type StandardSchema, validate } from './standard-schema.js';

const DROPPED =
  'this field is not part of the key. Leave it out, or declare it. If a transform renames or removes it, do that before you make the key.';

/** Whether `path` leads to a member that its holder lacks. `path` comes from the schema's error. */
function isMissing(fields: Members, path: Path): boolean {
  let holder: unknown = fields;
  for (const [index, step] of path.entries()) {
    if (isPlainObject(holder) || Array.isArray(holder)) {
      holder = Object.hasOwn(holder, step) ? (holder as Members)[step] : undefined;
    } else if (classify(holder) === mapTag) {
      // Schemas spell the step into a Map in different ways, so a step that is no key of the
      // Map does not show that a member is missing.
      // zod 3 gives the index of the entry, and then "key" or "value".
      const isIndex = typeof step === 'number' && /^(key|value)$/.test(String(path[index + 1]));
      if (isIndex || !(holder as Map<unknown, unknown>).has(step)) return false;
      holder = (holder as Map<unknown, unknown>).get(step);
    } else if (typeof holder === 'object' && holder !== null && !(Symbol.iterator in holder)) {
      holder = (holder as Members)[step];
    } else {
      return false;
    }
    if (holder === undefined) return true;
  }
  return false;
}

/** Turns a schema's error into `MISSING_FIELD` if that is its cause. */
function asMissingField(error: unknown, fields: Members): unknown {
  if (!(error instanceof KeyError) || error.code !== 'INVALID_FIELD' || !error.path) return error;
  return isMissing(fields, error.path) ? missingField(error.path) : error;
}

export function schemaFields(schema: StandardSchema) {
  const cutsTuples = schema['~standard'].vendor === 'valibot';
  return <Result>(fields: Members, form: BytesConsumer<Result>): Result => {
    let output: unknown;
    try {
      output = validate(schema, fields);
    } catch (error) {
      throw asMissingField(error, fields);
    }
    const members = membersOf(output);
    const givesSameKey = (other: unknown) =>
      unlessRejected(() => hasSameText(validate(schema, other), members)) === true;
    const dropped = droppedMember(fields, members, { cutsTuples, givesSameKey });
    if (dropped) throw new KeyError('UNEXPECTED_FIELD', DROPPED, { path: dropped });
    return withWrittenValue(members, form);
  };
}

const READ_AS_IT_IS = 'To read the token as it is, use CompositeKey.decode.';
const MAKE_ANEW = "To get today's key of its fields, use Key.from(decode(token)).";

/**
 * For a `catch` around the schema's run on a token's fields. The usual advice is about the fields
 * that a caller passes, and nobody can change those of a token. A schema with a transform may even
 * refuse the tokens that it wrote.
 */
export function asRefusedToken(error: unknown): unknown {
  if (!isInputError(error)) return error;
  const problem =
    error.code === 'INVALID_FIELD'
      ? reasonOf(error)
      : 'the schema does not take the fields of this token.';
  const options = { path: error.path ?? [], ...('cause' in error && { cause: error.cause }) };
  return new KeyError(error.code, `${problem} ${READ_AS_IT_IS}`, options);
}

/** Throws for a token whose fields the schema changes, as this definition cannot have written it. */
export function checkStored(stored: Members, output: Members): void {
  let added: AbsentMember | undefined;
  const noteAdded = (member: AbsentMember) => {
    if (member.change === 'shrunk') added ??= member;
  };
  // The walk goes from the output to the token, so it finds what the schema has filled in.
  const filled = visitAbsentMembers(output, stored, false, noteAdded) ?? added;
  if (filled) {
    const message = `the token lacks this field, which the schema fills in. ${MAKE_ANEW} ${READ_AS_IT_IS}`;
    throw new KeyError('MISSING_FIELD', message, { path: pathOf(filled) });
  }
  const path = Object.keys(stored).filter(
    (name) => !Object.hasOwn(output, name) || !hasSameText(stored[name], output[name]),
  );
  const message = 'the schema changes the value in this token. Read it with CompositeKey.decode.';
  throw new KeyError('INVALID_FIELD', message, { path: path.slice(0, 1) });
}
