// A CompositeKey has three enumerable members, so that a copy of a key is not mistaken for a plain
// object of fields.
//
// - TEXT_MEMBER holds the canonical text. Deep equality, a debugger and a proxy read it there.
// - MARK_MEMBER holds a boxed number. `structuredClone` copies boxed numbers, and a key cannot hold
//   one as data. So a plain object with exactly these two members is the clone of a key. An object
//   that has further members throws, because of the boxed number.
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

// Do not freeze this object. Once a boxed value is frozen, V8 is slower to find the methods of all
// values of that type. A library such as Immer may still freeze it. That is why the mark is a boxed
// number: a frozen boxed string would slow down every string method in the program.
export const KEY_MARK: unknown = /* @__PURE__ */ Object(MARK_NUMBER);

export function isKeyMark(value: unknown): boolean {
  return (
    typeof value === 'object' && builtInName(value) === 'Number' && Number(value) === MARK_NUMBER
  );
}
