// The bundled entry in a bare context, where one routine of the platform may be broken on purpose.
import { createContext, runInContext } from 'node:vm';
import * as core from 'canonkey';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { root } from '../support/examples.js';
import vectors from '../vectors/core.json' with { type: 'json' };
import queryKeys from '../vectors/query-key.json' with { type: 'json' };
import { runMiniVectors } from '../vectors/run-mini.js';

// Minified, because a minifier that worked out a sample by itself would hide a fault.
const [{ text: script }] = buildSync({
  stdin: { contents: "export * from './src/mini/index.ts';", resolveDir: root },
  ...{ bundle: true, minify: true, write: false, format: 'iife', globalName: 'api' },
}).outputFiles;

/** The checks of the vectors that do not hold after `fault` has run. */
function failuresAfter(fault) {
  const context = createContext({}, { codeGeneration: { strings: false, wasm: false } });
  const mini = runInContext(`{ ${fault} }; ${script}; api`, context);
  const results = runMiniVectors({ core, mini }, vectors, queryKeys);
  return results.filter(({ got, wanted }) => got !== wanted);
}

const stringify = (change) =>
  `const real = JSON.stringify; JSON.stringify = (value) => real(value).replace(${change})`;

test.each([
  ['nothing but the language', ''],
  ['TextEncoder and btoa that are wrong', 'TextEncoder = TextDecoder = btoa = atob = Object'],
  ['String that rounds', "String = (x) => typeof x === 'string' ? x : Number(x).toPrecision(15)"],
  ['BigInt.asUintN that keeps the sign', 'BigInt.asUintN = BigInt.asIntN'],
  [
    'JSON.stringify that leaves a lone surrogate',
    stringify('/\\\\u(d...)/g, (_, hex) => String.fromCharCode(parseInt(hex, 16))'),
  ],
])('with %s, the keys are the same', (_, fault) => {
  expect(failuresAfter(fault)).toEqual([]);
});

test.each([
  ['numbers of 15 digits', stringify('/\\d\\.\\d{16,}/g, (n) => +Number(n).toPrecision(15)')],
  ['exponents with no sign', stringify("/e\\+/g, 'e'")],
  ['no tiny numbers', stringify("/5e-324/g, '0'")],
  ['escapes in upper case', stringify("/u001f/g, 'u001F'")],
  [
    'years with no sign',
    "const { toISOString } = Date.prototype; Date.prototype.toISOString = function () { return toISOString.call(this).replace('+', ''); }",
  ],
  ['wrong BigInt arithmetic', 'BigUint64Array = BigInt64Array'],
])('an engine with %s throws UNSUPPORTED_ENGINE, and gives no wrong key', (_, fault) => {
  const outcomes = failuresAfter(fault).map(({ got }) => got);
  expect(new Set(outcomes)).toEqual(new Set(['UNSUPPORTED_ENGINE']));
});

test.each([
  [
    'JSON.parse that lets __proto__ set the prototype',
    'const { parse } = JSON; JSON.parse = (text, read) => parse(text, (name, x) => read(name, x?.__proto__ && Object.hasOwn(x, "__proto__") ? Object.assign({}, x) : x))',
  ],
  ['decodeURIComponent that reads Latin-1', 'decodeURIComponent = unescape'],
  [
    'Date that reads every text as 1970',
    'Date = new Proxy(Date, { construct: (D, [x]) => new D(typeof x === "string" ? 0 : x) })',
  ],
])('with a %s, decode refuses what it would read wrongly', (_, fault) => {
  const outcomes = failuresAfter(fault).map(({ got }) => got);
  expect(new Set(outcomes)).toEqual(new Set(['INVALID_TOKEN']));
});
