// The part of Standard Schema, version 1, that is needed here. zod, valibot and arktype have it.
import { describe, KeyError, type Path } from '../../errors.js';

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type Outcome<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

export interface StandardSchema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor?: string;
    readonly validate: (value: unknown) => Outcome<Output> | Promise<Outcome<Output>>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

interface ZodSchema {
  safeParse?(value: unknown, options: { jitless: boolean }): unknown;
}

/** A schema's message may quote the whole value, and keys can hold personal data. */
const MAX_MESSAGE_CHARS = 100;

export function isStandardSchema(value: unknown): value is StandardSchema {
  return typeof (value as Partial<StandardSchema>)?.['~standard']?.validate === 'function';
}

function invalidValue(what: string, text: string, path: Path, cause?: unknown): KeyError {
  const shown = text.length > MAX_MESSAGE_CHARS ? `${text.slice(0, MAX_MESSAGE_CHARS)}…` : text;
  const options = cause === undefined ? { path } : { path, cause };
  return new KeyError('INVALID_FIELD', `the schema ${what}: ${shown}`, options);
}

function errorOfIssue({ message, path: steps = [] }: Issue, path: Path): KeyError {
  // The step into a Set, or into a Map by an object, has no name to show.
  const inner = Array.from(steps, (step) => (typeof step === 'object' ? step?.key : step))
    .filter((key) => typeof key !== 'object' && key !== undefined)
    .map((key) => (typeof key === 'number' ? key : String(key)));
  return invalidValue('rejected the value', message, [...path, ...inner]);
}

function errorOfThrow(cause: unknown, path: Path): KeyError {
  const message = (cause as Partial<Error> | undefined)?.message;
  return invalidValue(
    'threw an error',
    typeof message === 'string' ? message : describe(cause),
    path,
    cause,
  );
}

/**
 * The error for a schema that returned a promise. zod does that for an asynchronous schema, but also
 * when a transform throws. Its own `safeParse` throws in both cases, and the message tells which.
 * Without `jitless`, zod 4 meets a promise with a TypeError that could be the transform's own.
 */
function errorOfPromise(schema: StandardSchema, value: unknown, path: Path): KeyError {
  try {
    if (schema['~standard'].vendor === 'zod')
      (schema as ZodSchema).safeParse?.(value, { jitless: true });
  } catch (cause) {
    const isAsync = /during synchronous parse/.test(
      `${(cause as Partial<Error> | undefined)?.message}`,
    );
    if (!isAsync) return errorOfThrow(cause, path);
  }
  const message = 'the schema is asynchronous, and keys are made at once. Validate beforehand.';
  return new KeyError('INVALID_ARGUMENT', message, { path });
}

/** What `schema` makes of `value`. */
export function validate<Output>(
  schema: StandardSchema<unknown, Output>,
  value: unknown,
  path: Path = [],
): Output {
  let outcome: Outcome<Output> | Promise<Outcome<Output>>;
  try {
    outcome = schema['~standard'].validate(value);
  } catch (cause) {
    throw errorOfThrow(cause, path);
  }
  if ('then' in outcome) {
    outcome.then(undefined, () => undefined);
    throw errorOfPromise(schema, value, path);
  }
  if (outcome.issues) throw errorOfIssue(outcome.issues[0] ?? { message: 'no reason given' }, path);
  return outcome.value;
}
