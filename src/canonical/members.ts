// Plain objects and their members. These checks also work on an object from another realm, such as
// an iframe or a `vm` context.

export type Members = Record<string, unknown>;

export interface HasToJson {
  toJSON(): unknown;
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

export function hasToJson(value: object): value is HasToJson {
  return typeof (value as HasToJson).toJSON === 'function';
}

/** The name of a built-in type, such as `Date`, or the value's own `Symbol.toStringTag`. */
export function builtInName(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/**
 * Whether this is another realm's `Object.prototype`, or the empty one of a query-string parser.
 */
function isBarePrototype(prototype: object): boolean {
  if (Object.getPrototypeOf(prototype) !== null) return false;
  const maker = prototype.constructor;
  if (typeof maker !== 'function') return Reflect.ownKeys(prototype).length === 0;
  return maker.name === 'Object' && maker.prototype === prototype;
}

export function isPlainObject(value: unknown): value is Members {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype) return true;
  return (prototype === null || isBarePrototype(prototype)) && !Array.isArray(value);
}

/** The first enumerable member of `object` that is named by a symbol. */
export function symbolMember(object: object): symbol | undefined {
  const symbols = Object.getOwnPropertySymbols(object);
  if (symbols.length === 0) return undefined;
  return symbols.find((symbol) => Object.prototype.propertyIsEnumerable.call(object, symbol));
}

// `new Plain()` makes an object just like `{}`, but it stays fast. V8 keeps a tree of hidden
// classes for each constructor. After a program has added about 1,500 different first properties to
// `{}`, that tree is full, and filling a `{}` one property at a time takes four times as long.
// `Plain` has its own tree, which the rest of the program cannot fill.
const Plain = /* @__PURE__ */ (() => {
  function Plain() {}
  Plain.prototype = Object.prototype;
  return Plain;
})();

export function newMembers(): Members {
  return new (Plain as unknown as new () => Members)();
}

/** Gives `members` an own member, whatever its name. */
export function setMember(members: Members, name: string, value: unknown): void {
  try {
    // Assigning to `__proto__` would set the prototype. Assigning to a name such as `toString`
    // throws if `Object.prototype` is frozen. Both cases go on to `defineProperty`.
    if (name !== '__proto__') {
      members[name] = value;
      return;
    }
  } catch {}
  const open = { writable: true, enumerable: true, configurable: true };
  Object.defineProperty(members, name, { value, ...open });
}
