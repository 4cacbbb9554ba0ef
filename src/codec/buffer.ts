// The routines of Node's Buffer that are faster than any portable code. They are taken from the
// prototype because `toString(encoding)` spends a sixth of a short call on finding the encoding.
// They are not documented, and polyfills lack them.
//
// A check at start-up is enough for a routine that returns a string, because V8 calls the same code
// for it before and after optimising. A routine that returns a number can have a second, optimised
// version, and Node 22.7's `utf8Write` writes Latin-1 in that one. So `utf8Write` is not used, and
// every result of `base64urlWrite` is checked by encoding it again.
import { ifWorking } from './platform.js';

type Slice = (this: Uint8Array, start: number, end: number) => string;
type Write = (this: Uint8Array, text: string, start: number, room: number) => number;

function slice(name: string, bytes: number[], expected: string): Slice | undefined {
  return ifWorking<Slice>(
    () => globalThis.Buffer.prototype[name],
    (run) => run.call(Uint8Array.of(0, ...bytes, 0), 1, 5) === expected,
  );
}

export const latin1Slice = /* @__PURE__ */ slice('latin1Slice', [126, 32, 0, 127], '~ \0\x7f');
export const ucs2Slice = /* @__PURE__ */ slice('ucs2Slice', [255, 254, 233, 0], '\ufeff\xe9');
export const base64urlSlice = /* @__PURE__ */ slice(
  'base64urlSlice',
  [251, 239, 255, 65],
  '--__QQ',
);

export const base64urlWrite = /* @__PURE__ */ ifWorking<Write>(
  () => globalThis.Buffer.prototype.base64urlWrite,
  (run) => {
    const bytes = new Uint8Array(5);
    return run.call(bytes, '--__QQ', 0, 5) === 4 && bytes.join() === '251,239,255,65,0';
  },
);
