// Gives an engine the type `object`, and checks the options that go with that type.
import { invalidArgument, KeyError } from '../../../errors.js';
import { checkOptions } from '../../../options.js';
import type { Engine, ValueWriter } from '../engine.js';
import { identifier } from '../fields.js';

export interface FunctionOptions {
  /** The PostgreSQL schema that has the function of `keyFunction`. The default is `'public'`. */
  readonly schema?: string | undefined;
}

/** The quoted schema that the options name, if they name one. */
export function readSchema(
  dialect: string,
  engine: Engine,
  options: FunctionOptions | undefined,
): string | undefined {
  checkOptions(options, ['schema']);
  const schema: unknown = options?.schema;
  if (schema === undefined) return undefined;
  if (!engine.functionName) {
    const message = `In ${dialect}, an object needs no function, so there is no schema to name. Leave the option out.`;
    throw new KeyError('INVALID_ARGUMENT', message);
  }
  if (typeof schema !== 'string') throw invalidArgument('schema', 'a name', schema);
  return identifier(engine, 'schema', schema);
}

/** The engine with the type `object`, if it can have it. `depth` is that of `ObjectContext`. */
export function withObjects(
  dialect: string,
  engine: Engine,
  depth: number,
  options: FunctionOptions | undefined,
): Engine {
  const write = engine.writeObject;
  if (!write) return engine;
  // The options are read only for a key that has an object. For any other key, a fourth argument
  // is ignored, so that `keyExpression` can be a callback.
  const object: ValueWriter = (column) =>
    write(engine, column, { depth, schema: readSchema(dialect, engine, options) });
  return { ...engine, values: { ...engine.values, object } };
}
