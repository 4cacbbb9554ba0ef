import fc from 'fast-check';
import { expect, test } from 'vitest';
import XXH from 'xxhashjs';
import { Block } from '../../src/codec/block.js';
import { createXxh64Script } from '../../src/codec/xxh64-script.js';
import { loadXxh64Wasm } from '../../src/codec/xxh64-wasm.js';
import { inNode } from '../support/child.js';

const xxh64Script = createXxh64Script();
const block = new Block(100_000);
block.bytes.set(fc.sample(fc.nat(255), 100_000));
const lengths = [...Array(600).keys(), 4096, 32_767, 32_768, 32_769, 65_536, 99_999];

test.each([
  ['the script', async () => xxh64Script],
  ['xxhash-wasm', loadXxh64Wasm],
])('%s agrees with an independent XXH64 at every length', async (_, load) => {
  const engine = await load();
  for (const length of lengths) {
    const wanted = XXH.h64(Buffer.from(block.bytes.subarray(0, length)), 0).toString(16);
    expect(engine(block, length).toString(16), `${length} bytes`).toBe(wanted);
  }
});

test('the script gives the same once the compiler has optimised it', async () => {
  const wasm = await loadXxh64Wasm();
  const wanted = Array.from({ length: 300 }, (_, length) => wasm(block, length));
  for (let i = 0; i < 300_000; i++) {
    if (xxh64Script(block, i % 300) !== wanted[i % 300]) expect.fail(`call ${i}`);
  }
});

test('a digest works on the first line, and starts the loading by itself', () => {
  expect(
    inNode(`
      import { digest, encode } from 'canonkey';
      let started = 0;
      const { instantiate } = WebAssembly;
      WebAssembly.instantiate = (...args) => (started++, instantiate(...args));
      encode({});
      print(started);
      print([digest({}), digest({})]);
      print(started);`),
  ).toEqual([0, ['2e1472b57af294d1', '2e1472b57af294d1'], 1]);
});
