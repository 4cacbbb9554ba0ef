// The values that a normalizer adds to the format. Each is a tagged value of a reserved type, which
// `tagged` rejects, so that nothing else has its key. What is written here is stored: never change it.
import { proxyFault, unsupported } from '../canonical/fault.js';
import { builtInName } from '../canonical/members.js';
import { TAG_PREFIX } from '../canonical/tags/tag.js';
import { Tagged } from '../canonical/tags/tagged.js';
import { memoryOf, portableBytes } from './binary.js';
import type { SizeBudget } from './size-budget.js';

const BINARY_TYPES = /^(ArrayBuffer|DataView|(Big)?(Int|Uint|Float)\d+(Clamped)?Array)$/;
/** The text of a tagged value has at least these bytes, besides its type and its content. */
const TAGGED_BYTES = '{"$:tagged":["",]}'.length;

export function reserved(type: string, content: unknown, budget: SizeBudget): Tagged {
  budget.spend(TAGGED_BYTES + type.length);
  return new Tagged(TAG_PREFIX + type, content);
}

export function isReserved({ type }: Tagged): boolean {
  return type.startsWith(TAG_PREFIX);
}

/** Reads from a built-in object, whose getters throw a TypeError for a Proxy or an imitation. */
function readBuiltIn<Result>(value: object, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw proxyFault(value, error);
  }
}

function regExpContent(value: RegExp, budget: SizeBudget): [source: string, flags: string] {
  const source = readBuiltIn(value, () => Reflect.get(RegExp.prototype, 'source', value));
  budget.spend(source.length);
  const { flags } = value;
  // Sorting makes the text independent of the order in which an engine lists the flags.
  return [source, flags.length > 1 ? [...flags].sort().join('') : flags];
}

function binaryContent(type: string, value: object, budget: SizeBudget): Uint8Array {
  const memory = readBuiltIn(value, () => memoryOf(value));
  budget.spend(memory.length);
  return portableBytes(type, value, memory);
}

/** The tagged value for a built-in that has no values inside. Throws for any other value. */
export function copyBuiltIn(value: unknown, budget: SizeBudget): Tagged {
  if (value === undefined) return reserved('undefined', null, budget);
  if (typeof value === 'number') return reserved('Number', String(value), budget);
  if (typeof value === 'symbol') {
    const key = Symbol.keyFor(value);
    if (key !== undefined) return reserved('Symbol', key, budget);
  } else if (typeof value === 'object' && value !== null) {
    const type = builtInName(value);
    if (type === 'RegExp') return reserved(type, regExpContent(value as RegExp, budget), budget);
    if (BINARY_TYPES.test(type)) return reserved(type, binaryContent(type, value, budget), budget);
  }
  throw unsupported(value);
}
