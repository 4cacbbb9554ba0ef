// A Standard Schema in the place of a field. The key holds the schema's output.
import { unlessRejected } from '../../errors.js';
import { type StandardSchema, validate } from '../../key/schema/standard-schema.js';
import { invalidField } from '../errors.js';
import type { FieldType } from './field-type.js';
import { parseBigint } from './integer.js';
import { textToNumber } from './number.js';
import { onlyString, SCALARS, scalarText } from './string.js';

/** All the values that have this text. A schema may take any one of them. */
function scalarsOf(text: string): unknown[] {
  return [text, textToNumber(text), parseBigint(text), text === 'true'].filter(
    (value) => scalarText(value) === text,
  );
}

/** In a sort key the output must be a string, because the text `10` sorts before `9`. */
export function schemaField(schema: StandardSchema<unknown, unknown>, sorts: boolean): FieldType {
  const toText = sorts ? onlyString : scalarText;
  const [expected, fix] = sorts
    ? ['a string', 'For a number declare field.int() or field.number().']
    : [SCALARS, 'For an object declare field.token().'];

  function read(text: string): unknown {
    for (const input of scalarsOf(text)) {
      const output = unlessRejected(() => validate(schema, input));
      if (toText(output) === text) return output;
    }
    return undefined;
  }

  return {
    kind: 'schema',
    write(value, name) {
      const output = validate(schema, value, [name]);
      const text = toText(output);
      if (text === undefined) throw invalidField(name, `${expected} from the schema`, output, fix);
      // A scan could never find a key that does not parse.
      if (output !== value && read(text) === undefined) {
        const stable = 'a schema whose output is valid input, and stays the same';
        throw invalidField(name, stable, output, 'Transform the value before you pass it.');
      }
      return text;
    },
    read,
    inTemplate: 'escaped',
    inSortKey: 'as strings',
    textStarts: (start) => [start],
    texts: 'unknown',
    samples: [''],
    minLength: 0,
    takesAnyString: false,
    hash: undefined,
  };
}
