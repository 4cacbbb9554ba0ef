// The one rule of `canonkey/mini`: it gives what the main entry gives, or it throws its KeyError.
import { isDeepStrictEqual } from 'node:util';
import * as mini from 'canonkey/mini';
import { oldRecipe } from './recipe.js';

/** The entry's functions, to be looked up by name. */
export const functions = { ...mini };

/** `{ result }` or `{ error }`. */
export function outcomeOf(run, input) {
  try {
    return { result: run(input) };
  } catch (error) {
    return { error };
  }
}

/** For each function of `canonkey/mini`, the function of `main` that it must agree with. */
export const oraclesOf = (main) => ({
  canonicalize: main.canonicalize,
  encode: main.encode,
  digest: main.digest,
  decode: (token) => main.decode(token, { strict: true }),
  queryKeyHash: oldRecipe(main),
});

/** 'same', 'both refuse' or 'only mini refuses'. It throws if the rule is broken. */
export function verdictOf(name, ours, theirs) {
  if ('error' in ours) {
    if (!(ours.error instanceof mini.KeyError)) throw ours.error;
    return 'error' in theirs ? 'both refuse' : 'only mini refuses';
  }
  if ('error' in theirs) throw new Error(`${name} accepts this: ${theirs.error}`);
  if (isDeepStrictEqual(ours.result, theirs.result)) return 'same';
  const [got, wanted] = [ours, theirs].map(({ result }) => String(result).slice(0, 200));
  throw new Error(`${name} gives ${got} in place of ${wanted}`);
}

/** Returns a function that runs one function of both entries on an input, and gives the verdict. */
export function judgeBy(main) {
  const oracles = oraclesOf(main);
  return (name, input) =>
    verdictOf(name, outcomeOf(functions[name], input), outcomeOf(oracles[name], input));
}
