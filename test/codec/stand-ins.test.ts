// The bundled package in a bare context, where one routine of the platform is broken on purpose.
import { hash } from 'node:crypto';
import { createContext, runInContext } from 'node:vm';
import * as native from 'canonkey';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { root } from '../support/examples.js';
import vectors from '../vectors/core.json' with { type: 'json' };
import { runCoreVectors } from '../vectors/run-core.js';

const [{ text: script }] = buildSync({
  stdin: { contents: "export * from './src/index.ts';", resolveDir: root },
  ...{ bundle: true, write: false, format: 'iife', globalName: 'api' },
}).outputFiles;

/** `fault` is an object of globals, or code that changes the context's own built-ins. */
function load(fault) {
  const isCode = typeof fault === 'string';
  const context = createContext(isCode ? { TextEncoder, TextDecoder } : fault);
  return runInContext(`${isCode ? fault : ''}; ${script}; api`, context);
}

function buffer(name, routine) {
  const names = ['latin1Slice', 'ucs2Slice', 'base64urlSlice', 'base64urlWrite', 'utf8Write'];
  const prototype = Object.fromEntries(names.map((own) => [own, Buffer.prototype[own]]));
  prototype[name] = typeof routine === 'string' ? Buffer.prototype[routine] : routine;
  return { Buffer: { prototype } };
}

const encoder = (encodeInto) => ({
  TextEncoder: class {
    encodeInto = encodeInto;
  },
});
const encodeInto = (text, bytes) => new TextEncoder().encodeInto(text, bytes);
const decoder = (optionsFor) => ({
  TextDecoder: class extends TextDecoder {
    constructor(label, options) {
      super(label, optionsFor(options));
    }
  },
});
const nodeCrypto = (getBuiltinModule) => ({ process: { getBuiltinModule } });

function fail() {
  throw new Error('not supported');
}

/** Spoils one export of xxhash-wasm. */
const wasm = (name) => `
  const { instantiate } = WebAssembly;
  WebAssembly.instantiate = async (bytes) => {
    const { exports } = (await instantiate(bytes)).instance;
    return { instance: { exports: { ...exports, ${name}: (...args) => exports.${name}(...args) ^ 1n } } };
  }`;

let writes = 0;
function laterLatin1(...args) {
  return Buffer.prototype[++writes > 20 ? 'latin1Write' : 'utf8Write'].apply(this, args);
}

const LONG_TEXTS = ['café ', '\ufeff字😀', 'a\ud83d'].flatMap((text) => [
  text.repeat(100),
  text.repeat(20_000),
]);
/** `"\xc0\xaf"`, `"\xed\xa0\x80"` and `"\xff"`, which are not UTF-8, and `{}` after a byte-order mark. */
const BAD_TOKENS = ['IsCvIg', 'Iu2ggCI', 'Iv8i', '77u_e30'];

test.each([
  ['utf8Write that turns to Latin-1 after a while', buffer('utf8Write', laterLatin1)],
  ['latin1Slice that gives hex', buffer('latin1Slice', 'hexSlice')],
  ['ucs2Slice that reads Latin-1', buffer('ucs2Slice', 'latin1Slice')],
  ['base64urlSlice with the +/ alphabet', buffer('base64urlSlice', 'base64Slice')],
  ['base64urlWrite that writes its text', buffer('base64urlWrite', 'latin1Write')],
  ['TextEncoder without encodeInto', encoder(undefined)],
  [
    'TextEncoder that writes Latin-1 where it can',
    encoder((text, bytes) =>
      /^[^\u0100-\uffff]*$/.test(text)
        ? {
            read: text.length,
            written: Buffer.prototype.latin1Write.call(bytes, text, 0, bytes.length),
          }
        : encodeInto(text, bytes),
    ),
  ],
  [
    'TextEncoder that splits surrogate pairs',
    encoder((text, bytes) => encodeInto(text.replaceAll('😀', '\ufffd\ufffd'), bytes)),
  ],
  [
    "TextEncoder that ignores a view's offset",
    encoder((text, bytes) => encodeInto(text, new Uint8Array(bytes.buffer))),
  ],
  [
    'TextEncoder that stops early',
    encoder((text, bytes) => encodeInto(text, bytes.subarray(0, 64))),
  ],
  ['TextDecoder that throws on `fatal`', decoder((options) => (options.fatal ? fail() : options))],
  ['TextDecoder that ignores `fatal`', decoder(() => ({ ignoreBOM: true }))],
  ['TextDecoder that drops a byte-order mark', decoder(({ fatal }) => ({ fatal }))],
  ['toBase64 that ignores its options', "Uint8Array.prototype.toBase64 = () => '++//QQ=='"],
  ['isWellFormed that is always true', 'String.prototype.isWellFormed = () => true'],
  ['JSON.stringify that escapes in another way', 'JSON.stringify = () => \'"\\\\u000A"\''],
  ['BigInt.asUintN that keeps the sign', 'BigInt.asUintN = BigInt.asIntN'],
  ['BigInt.asIntN that drops the sign', 'BigInt.asIntN = BigInt.asUintN'],
  ['WebAssembly that hashes wrongly', wasm('xxh64')],
  ['WebAssembly that hashes long texts wrongly', wasm('digest64')],
  ['getBuiltinModule that throws', nodeCrypto(fail)],
  ['node:crypto whose hash throws', nodeCrypto(() => ({ hash: fail }))],
  [
    'node:crypto that reads text as Latin-1',
    nodeCrypto(() => ({ hash: (name, text) => hash(name, Buffer.from(text, 'latin1')) })),
  ],
  [
    "node:crypto that ignores a view's length",
    nodeCrypto(() => ({
      hash: (name, input, output) =>
        hash(name, input.buffer ? new Uint8Array(input.buffer) : input, output),
    })),
  ],
  [
    'node:crypto that gives only hex',
    nodeCrypto(() => ({ hash: (name, input) => hash(name, input) })),
  ],
])('with a %s, the bytes are the same', async (_, fault) => {
  const api = load(fault);
  await api.ready();
  expect(runCoreVectors(api, vectors).filter(({ got, wanted }) => got !== wanted)).toEqual([]);
  for (const text of LONG_TEXTS) {
    const formsBy = (own) =>
      ['canonicalize', 'encode', 'digest', 'sha256', 'uuid'].map((form) => own[form](text));
    expect(formsBy(api).join() === formsBy(native).join()).toBe(true);
    expect(api.decode(native.encode(text)) === text).toBe(true);
  }
  for (const token of BAD_TOKENS) {
    expect(() => api.decode(token)).toThrow(expect.objectContaining({ code: 'INVALID_TOKEN' }));
  }
});

test.each([
  [
    'Number to text',
    "const real = String; String = Object.assign((x) => typeof x === 'number' && x % 1 ? x.toPrecision(15) : real(x), { fromCharCode: real.fromCharCode, prototype: real.prototype })",
    (api) => api.encode(1 / 3),
  ],
  [
    'Date.prototype.toISOString',
    "const { toISOString } = Date.prototype; Date.prototype.toISOString = function () { return toISOString.call(this).replace('+', ''); }",
    (api) => api.encode(new Date(0)),
  ],
  [
    'Number to text',
    "const real = String; String = Object.assign((x) => real(typeof x === 'bigint' ? Number(x) : x), { fromCharCode: real.fromCharCode, prototype: real.prototype })",
    (api) => api.encode(5n),
  ],
  [
    'JSON.parse',
    "const { parse } = JSON; JSON.parse = (text) => text[0] === '{' ? Object.assign({}, parse(text)) : parse(text)",
    (api) => api.CompositeKey.from({ a: 1 }).with({ b: 2 }),
  ],
  ['BigInt arithmetic', 'BigUint64Array = BigInt64Array', (api) => api.digest({})],
  ['SHA-256', 'Int32Array = Uint32Array = Uint16Array', (api) => api.sha256({})],
])('where %s is wrong, a call that needs it throws, and others work', (routine, fault, call) => {
  const api = load(fault);
  const error = { code: 'UNSUPPORTED_ENGINE', message: expect.stringContaining(routine) };
  expect(() => call(api)).toThrow(expect.objectContaining(error));
  expect(() => call(api)).toThrow(expect.objectContaining(error));
  expect(api.encode({ id: 7 })).toBe('eyJpZCI6N30');
});
