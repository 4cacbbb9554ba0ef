import { describe, invalidArgument, KeyError } from './errors.js';

/** Throws on a misspelt option, which would otherwise be ignored. */
export function checkOptions(options: unknown, known: readonly string[]): void {
  if (options === undefined) return;
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw invalidArgument('options', 'an object', options);
  }
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const message = `There is no option ${describe(unknown)}. Choose from: ${known.join(', ')}.`;
    throw new KeyError('INVALID_ARGUMENT', message);
  }
}

/** Names the choices for an error message. */
export function listChoices(names: readonly string[]): string {
  const all = names.map((name) => `'${name}'`);
  return all.length === 1 ? all[0] : `${all.slice(0, -1).join(', ')} or ${all.pop()}`;
}

export function checkInteger(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) {
    return value;
  }
  throw invalidArgument(name, `an integer from ${min} to ${max}`, value);
}

export function checkIterable<Item>(name: string, value: Iterable<Item>): Iterable<Item> {
  if (typeof value?.[Symbol.iterator] === 'function') return value;
  throw invalidArgument(name, 'iterable', value);
}

export function checkPair<Pair extends readonly unknown[]>(entry: Pair): Pair {
  if (Array.isArray(entry) && entry.length === 2) return entry;
  throw invalidArgument('Each entry', 'a pair, as an array of two', entry);
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') throw invalidArgument(name, 'a function', value);
}

/** An option that is off unless given. */
export function checkFlag(name: string, value: unknown): boolean {
  if (value === undefined || typeof value === 'boolean') return value === true;
  throw invalidArgument(name, 'true or false', value);
}
