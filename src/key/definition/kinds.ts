// The three ways to declare a key: by a schema, by names and by types.
import { isPlainObject, type Members } from '../../canonical/members.js';
import { type BytesConsumer, hasSameText, withWritten } from '../../canonical/write/scratch.js';
import { type DeclaredField, readDeclaration } from '../../declaration/declaration.js';
import { isDefinition } from '../../declaration/definition-mark.js';
import { fieldReader } from '../../declaration/field-reader.js';
import { describe, invalidArgument, KeyError } from '../../errors.js';
import { checkNames, planOfNames, planOfValues, RowField, RowPlan } from '../../rows/plan.js';
import {
  containerCheck,
  exactReader,
  keyCopies,
  propertiesOf,
  typedFinder,
} from '../../rows/read.js';
import { objectWriter } from '../../rows/write.js';
import { membersOf } from '../fields.js';
import { asRefusedToken, checkStored, schemaFields } from '../schema/schema-fields.js';
import { isStandardSchema, type StandardSchema } from '../schema/standard-schema.js';

/** Checks a key's fields, writes them, and returns what `consume` makes of the bytes. */
type FieldsWriter = <Result>(fields: unknown, consume: BytesConsumer<Result>) => Result;

interface Kind {
  readonly write: FieldsWriter;
  /** For the collections. A schema has none. */
  readonly plan?: RowPlan;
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
  const writeStored: FieldsWriter = (fields, consume) => {
    try {
      return write(fields, consume);
    } catch (error) {
      throw asRefusedToken(error);
    }
  };
  return { write, writeStored, checkStored };
}

function writerOf(plan: RowPlan): FieldsWriter {
  const write = objectWriter(plan);
  return (row, consume) => withWritten(write, row, consume);
}

function byNames(declared: readonly string[], takesRows: boolean): Kind {
  const ofRows = planOfNames(declared);
  const readExactly = exactReader(ofRows.names, true);
  const exact = planOfValues(ofRows.names, [], (row) => readExactly(membersOf(row)));
  const plan = takesRows ? ofRows : exact;
  return { plan, write: writerOf(plan), writeStored: writerOf(exact), checkStored };
}

/** Takes a plain object or a key that has only the names and columns of these fields. */
function exactPlan(fields: readonly RowField[]): RowPlan {
  const check = exactReader(propertiesOf(fields), false);
  return new RowPlan(fields, (given) => {
    const row = membersOf(given);
    check(row);
    if (row !== given) keyCopies.add(row);
    return row;
  });
}

function typedField(declared: DeclaredField, all: readonly DeclaredField[]): RowField {
  const { name, optional, column = name } = declared;
  if (column !== name && all.some((other) => other.name === column)) {
    const message = `the column ${describe(column)} is also the name of another field, so a row's ${describe(column)} could mean either. Give that field another name, or the column an alias.`;
    throw new KeyError('INVALID_ARGUMENT', message, { path: [name] });
  }
  const otherName = column === name ? undefined : checkNames([column])[0];
  const reader = fieldReader(declared);
  const finder = typedFinder(declared, otherName, reader);
  return new RowField(name, { reader, optional, column: otherName, finder });
}

/** Throws for a token that spells a value in another way than the definition would. */
function refuseSpelling(stored: Members, written: Members): never {
  const name = Object.keys(stored).find(
    (one) => !Object.hasOwn(written, one) || !hasSameText(stored[one], written[one]),
  ) as string;
  const message = `this definition never writes ${describe(stored[name])} here, so the token is of another kind. Read it with CompositeKey.decode.`;
  throw new KeyError('INVALID_FIELD', message, { path: [name] });
}

function byTypes(declaration: Members, takesRows: boolean): Kind {
  const declared = readDeclaration(declaration);
  const fields = declared.map((field) => typedField(field, declared));
  // A token has the names of the fields and not those of their columns, and it lacks what was NULL.
  const stored = declared.map((field) =>
    typedField({ ...field, column: undefined, optional: field.optional !== false }, declared),
  );
  const copies = Object.entries(declaration).map(([name, field]) => [
    name,
    isPlainObject(field) ? Object.freeze({ ...field }) : field,
  ]);
  const open = fields.some(({ optional }) => optional) ? containerCheck(fields) : undefined;
  const plan = takesRows ? new RowPlan(fields, open) : exactPlan(fields);
  return {
    plan,
    write: writerOf(plan),
    writeStored: writerOf(exactPlan(stored)),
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
