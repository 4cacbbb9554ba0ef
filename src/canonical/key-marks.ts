// A CompositeKey has three enumerable members, so that a copy of it is never taken for data.
//
// - TEXT_MEMBER holds the canonical text. Deep equality, a debugger and a proxy read it there.
// - MARK_MEMBER holds a boxed number. `structuredClone` keeps that, and no data in a key can hold
//   one. So an object with just these two members is a clone, and one with more throws.
// - SPREAD_MEMBER is a symbol. A spread copies it and `structuredClone` does not. Without it,
//   `{ ...a, ...b }` would look like a clone of `b`.
//
// All keys share one boxed number, so making a key allocates nothing more, and equal keys pass a
// shallow comparison.
import { builtInName } from './members.js';

export const TEXT_MEMBER = 'canonkey.text';
export const MARK_MEMBER = 'canonkey.mark';
export const SPREAD_MEMBER: unique symbol = /* @__PURE__ */ Symbol.for('canonkey.spread');

/** The bytes of "ckey". */
const MARK_NUMBER = 0x636b6579;

// Do not freeze this. Freezing a boxed value makes V8 slower to find every method of its type. A
// store may freeze it all the same, which is why it is not a boxed string.
export const KEY_MARK: unknown = /* @__PURE__ */ Object(MARK_NUMBER);

export function isKeyMark(value: unknown): boolean {
  return (
    typeof value === 'object' && builtInName(value) === 'Number' && Number(value) === MARK_NUMBER
  );
}
