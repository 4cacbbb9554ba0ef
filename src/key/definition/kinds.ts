// The three ways to declare a key: by a schema, by names and by types.
import { isPlainObject, type Members } from '../../canonical/members.js';
import { readDeclaration } from '../../declaration/declaration.js';
import { isDefinition } from '../../declaration/definition-mark.js';
import { invalidArgument } from '../../errors.js';
import { membersOf } from '../fields.js';
import { checkStored, schemaFields } from '../schema/schema-fields.js';
import { isStandardSchema, type StandardSchema } from '../schema/standard-schema.js';
import {
  checkFieldNames,
  type DefinedFields,
  exactNames,
  type FieldsWriter,
  namesOfRows,
} from './named-fields.js';
import { refuseSpelling, typedFields } from './typed-fields.js';

interface Kind extends DefinedFields {
  /** Writes the fields of a token. A token with more fields is another key, whatever `extra` says. */
  readonly writeStored: FieldsWriter;
  /** Runs if the fields of a token are written back as other fields. */
  readonly checkStored: (stored: Members, written: Members) => void;
  readonly members?: { readonly fields: unknown };
}

function bySchema(schema: StandardSchema, takesRows: boolean): Kind {
  if (takesRows) {
    const expected = 'an array of names or an object of types';
    throw invalidArgument("With extra: 'ignore', a definition", expected, schema);
  }
  const writeMembers = schemaFields(schema);
  const write: FieldsWriter = (fields, consume) => writeMembers(membersOf(fields), consume);
  return { write, writeStored: write, checkStored };
}

function byNames(declared: readonly string[], takesRows: boolean): Kind {
  const names = checkFieldNames(declared);
  const exact = exactNames(names);
  return { ...(takesRows ? namesOfRows(names) : exact), writeStored: exact.write, checkStored };
}

function byTypes(declaration: Members, takesRows: boolean): Kind {
  const fields = readDeclaration(declaration);
  // A token has the names of the fields, and never those of their columns.
  const stored = fields.map((field) => ({ ...field, column: undefined }));
  const copies = Object.entries(declaration).map(([name, field]) => [
    name,
    isPlainObject(field) ? Object.freeze({ ...field }) : field,
  ]);
  return {
    ...typedFields(fields, takesRows),
    writeStored: typedFields(stored, false).write,
    checkStored: refuseSpelling,
    members: { fields: Object.freeze(Object.fromEntries(copies)) },
  };
}

export function kindOf(definition: unknown, takesRows: boolean): Kind {
  if (isStandardSchema(definition)) return bySchema(definition, takesRows);
  if (Array.isArray(definition)) return byNames(definition, takesRows);
  if (isPlainObject(definition) && !isDefinition(definition)) return byTypes(definition, takesRows);
  const expected = 'an object of types, an array of names or a Standard Schema';
  throw invalidArgument('A definition', expected, definition);
}
