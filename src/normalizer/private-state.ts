// Looks for signs that an instance keeps its state in #private fields, also after a compiler has
// rewritten them for older engines ("lowered" them). JavaScript cannot list such fields, so an
// instance that shows none of these signs may still have private state.

/** How the source of a class uses a private field. Lowered private methods do not match. */
const PRIVATE_FIELD_USES = [
  /\bthis\.#/,
  // tsc
  /\(this, ?[\w$]+, ?["'`]f["'`]\)/,
  // esbuild, Babel and SWC, unless a minifier has renamed their helpers
  /__privateGet\d*\(this\b|PrivateFieldInitSpec|private_field_init/,
];

/** In their loose mode, Babel and SWC keep a private field in a hidden member with such a name. */
const LOOSE_FIELD = /^__private_\d+_/;

/** The call of a lowered private method. That needs a real instance too, but holds no state. */
const METHOD_CALL = /\.call\(this\b|\]\(/;

/** The methods that only show a value, as getters do. */
const SHOWING_METHODS = ['toString', 'toJSON', 'valueOf'];

/** The source of a class and of its base classes. */
function sourceTextOf(type: unknown): string {
  return typeof type === 'function'
    ? `${String(type)}\n${sourceTextOf(Object.getPrototypeOf(type))}`
    : '';
}

function showsInSource(type: unknown): boolean {
  const source = sourceTextOf(type);
  return PRIVATE_FIELD_USES.some((use) => use.test(source));
}

function hasLooseField(instance: object): boolean {
  return Object.getOwnPropertyNames(instance).some(
    (name) => LOOSE_FIELD.test(name) && typeof Reflect.get(instance, name) !== 'function',
  );
}

/** The getters and showing methods that hand `this` to a function, as a lowered read does. */
function readersOf(prototype: object | null): (() => unknown)[] {
  if (prototype === null || Object.getPrototypeOf(prototype) === null) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype))
    .map(([name, { get, value }]) => (SHOWING_METHODS.includes(name) ? value : get))
    .filter((read) => /[(,] ?this[,)]/.test(String(read)) && !METHOD_CALL.test(String(read)));
  return [...own, ...readersOf(Object.getPrototypeOf(prototype))];
}

function givesValue(read: () => unknown, receiver: object): boolean {
  try {
    const value = read.call(receiver);
    if (value instanceof Promise) value.catch(() => undefined);
    return value !== undefined;
  } catch {
    return false;
  }
}

/**
 * Whether a getter gives a value for the instance, but none for an object of the same class that no
 * constructor has filled. This needs no names from the source, so it also works in minified code.
 */
function differsFromBlank(instance: object): boolean {
  const prototype = Object.getPrototypeOf(instance);
  // The blank goes first, so that a getter which caches its result does not change the instance.
  return readersOf(prototype).some(
    (read) => !givesValue(read, Object.create(prototype)) && givesValue(read, instance),
  );
}

/** Whether an instance that has no fields of its own shows a sign of private state. */
export function hasPrivateState(instance: object): boolean {
  return (
    showsInSource(instance.constructor) || hasLooseField(instance) || differsFromBlank(instance)
  );
}
