import { unlessRefused } from '../../errors.js';
import { type StandardSchema, validate } from '../../key/standard-schema.js';
import { invalidField, type Rule, scalarText, toBigint } from './field-type.js';

/** The values that have this text, as a schema may want any one of them. */
function scalarsOf(text: string): unknown[] {
  return [text, Number(text), toBigint(text), text === 'true'].filter(
    (value) => scalarText(value) === text,
  );
}

/** Writes the schema's output. In a sort key only a string will do, as `10` sorts before `9`. */
export function schemaRule(schema: StandardSchema<unknown, unknown>, onlyStrings: boolean): Rule {
  const textOf = (output: unknown): string | undefined =>
    onlyStrings && typeof output !== 'string' ? undefined : scalarText(output);
  const [wanted, mend] = onlyStrings
    ? ['a string', 'For a number declare field.int() or field.number().']
    : ['a string, finite number, bigint or boolean', 'For an object declare field.token().'];

  function read(text: string): unknown {
    for (const input of scalarsOf(text)) {
      const output = unlessRefused(() => validate(schema, input));
      if (textOf(output) === text) return output;
    }
    return undefined;
  }

  return {
    kind: 'schema',
    write(value, name) {
      const output = validate(schema, value, [name]);
      const text = textOf(output);
      if (text === undefined) throw invalidField(name, `${wanted} from the schema`, output, mend);
      // A key that cannot be parsed could not be found again by a scan.
      if (output !== value && read(text) === undefined) {
        const stable = 'a schema whose output is valid input, and stays the same';
        throw invalidField(name, stable, output, 'Transform the value before you pass it.');
      }
      return text;
    },
    read,
    examples: [''],
  };
}
