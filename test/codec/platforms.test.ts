// The bundled package in a bare context, which is given only the platform's routines that a row names.
import { createContext, runInContext } from 'node:vm';
import * as native from 'canonkey';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { root } from '../support/examples.js';
import { strings, values } from '../support/values.js';
import vectors from '../vectors/core.json' with { type: 'json' };
import { runCoreVectors } from '../vectors/run-core.js';

function bundle(contents) {
  const stdin = { contents, resolveDir: root };
  const options = { bundle: true, write: false, format: 'iife', globalName: 'api' };
  return buildSync({ stdin, ...options }).outputFiles[0].text;
}

const whole = bundle("export * from './src/index.ts';");
const texts = fc.oneof(
  strings,
  strings.map((text) => text.repeat(700)),
);

const formsOf = (own, text) => [own.canonicalize(text), own.encode(text), own.sha256(text)];

test.each([
  ['nothing but the language', {}],
  ['TextEncoder, as in Hermes', { TextEncoder }],
  ['TextEncoder and TextDecoder, as in a browser', { TextEncoder, TextDecoder }],
  ['a Buffer that lacks the native routines', { Buffer: class extends Uint8Array {} }],
])('with %s, and no WebAssembly or eval, the bytes are the same', async (_, globals) => {
  const context = createContext(
    { ...globals },
    { codeGeneration: { strings: false, wasm: false } },
  );
  const api = runInContext(`${whole}; api`, context);
  await expect(api.ready()).resolves.toBeUndefined();
  expect(runCoreVectors(api, vectors).filter(({ got, wanted }) => got !== wanted)).toEqual([]);
  // Short and long texts take different ways, and each short length reuses an array of its own.
  for (let length = 0; length < 260; length++) {
    for (const text of ['a'.repeat(length), `${'b'.repeat(length)}é`]) {
      expect(formsOf(api, text)).toEqual(formsOf(native, text));
    }
  }
  fc.assert(
    fc.property(fc.oneof(values, texts), (value) => {
      const token = native.encode(value);
      expect(api.encode(value)).toBe(token);
      expect(api.digest(value)).toBe(native.digest(value));
      expect(api.sha256(value)).toBe(native.sha256(value));
      expect(api.uuid(value)).toBe(native.uuid(value));
      expect(api.canonicalize(api.decode(token))).toBe(native.canonicalize(value));
    }),
    { numRuns: 100 },
  );
});

test('a bundle that only calls encode holds neither hash', () => {
  const hashes = [/WebAssembly/, /0x9e3779b185ebca87n/, /SHA256_K/];
  expect(hashes.filter((mark) => mark.test(whole))).toEqual(hashes);
  const lean = bundle("export { encode } from 'canonkey';");
  expect(hashes.filter((mark) => mark.test(lean))).toEqual([]);
});

test('require loads the package', async () => {
  const { createRequire } = await import('node:module');
  expect(createRequire(import.meta.url)('canonkey').encode({})).toBe('e30');
});
