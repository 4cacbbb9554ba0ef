// Runs core.json and query-key.json against a copy of `canonkey/mini`. Like run-core.js, it needs
// nothing but the language.
import { build } from './run-core.js';

/** The error's code in place of a result. */
function outcomeOf(mini, action) {
  try {
    return action();
  } catch (error) {
    return error instanceof mini.KeyError ? error.code : String(error);
  }
}

/** Whether a value of this kind is anywhere in the notation of a value. */
function holds(notation, kind) {
  if (!Array.isArray(notation)) return false;
  const [own, ...rest] = notation;
  const hasPairs = ['object', 'bare-object', 'key', 'map'].includes(own);
  return own === kind || (hasPairs ? rest.flat() : rest).some((inner) => holds(inner, kind));
}

/** One `{ name, got, wanted }` for each check. `core` makes the values that only it can make. */
export function runMiniVectors({ core, mini }, vectors, queryKeys) {
  const results = [];
  const check = (name, action, wanted) =>
    results.push({ name: `mini: ${name}`, got: outcomeOf(mini, action), wanted });
  for (const { name, value: notation, canonical, token, digest } of vectors.keys) {
    const value = build(notation, core);
    // The `toJSON` of these vectors gives no text.
    const isTaken = !['key', 'tagged', 'toJSON'].some((kind) => holds(notation, kind));
    const forms = { canonicalize: canonical, queryKeyHash: canonical, encode: token, digest };
    for (const [form, wanted] of Object.entries(forms)) {
      check(`${name}: ${form}`, () => mini[form](value), isTaken ? wanted : 'UNSUPPORTED_VALUE');
    }
    const decoded = () => core.canonicalize(mini.decode(token));
    check(`${name}: decoded`, decoded, holds(notation, 'tagged') ? 'INVALID_TOKEN' : canonical);
  }
  for (const { name, value, code } of vectors.refusedValues) {
    const wanted = holds(value, 'tagged') ? 'UNSUPPORTED_VALUE' : code;
    check(`refused value: ${name}`, () => mini.encode(build(value, core)), wanted);
  }
  for (const { name, token } of vectors.refusedTokens) {
    check(`refused token: ${name}`, () => mini.decode(token), 'INVALID_TOKEN');
  }
  for (const { name, value, text } of queryKeys.keys) {
    check(`query key: ${name}`, () => mini.queryKeyHash(build(value, core)), text);
  }
  return results;
}
