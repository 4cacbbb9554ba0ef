import type { ObjectWriter } from '../engine.js';

/**
 * The name of the stored function. Its 1 is the version of the format. It always has a schema, so
 * that it means one function under any search_path.
 */
export const functionName = (schema = 'public'): string => `${schema}.canonkey_json_v1`;

export const postgresObject: ObjectWriter = (_, column, { depth, schema }) => {
  const pairs = `CAST(${column} AS jsonb)`;
  return {
    fits: `jsonb_typeof(${pairs}) = 'object'`,
    text: `${functionName(schema)}(${pairs}, ${depth})`,
    expected: 'a JSON object',
  };
};
