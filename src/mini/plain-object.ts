/**
 * Whether an object that is not an array stands for its own members. This is `isPlainObject` of
 * `canonical/members.ts`, without the tests that the writer has made by then.
 */
export function isPlain(value: object): value is Record<string, unknown> {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  // Another realm's `Object.prototype` counts too, as does the empty one of a query-string parser.
  const maker = prototype.constructor;
  return (
    Object.getPrototypeOf(prototype) === null &&
    (typeof maker === 'function'
      ? maker.name === 'Object' && maker.prototype === prototype
      : Reflect.ownKeys(prototype).length === 0)
  );
}
