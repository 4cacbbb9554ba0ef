// Copies one value for a normalizer.
import { classify, type ValueKind } from '../canonical/classify.js';
import { Fault, invalidTime, limitFault, unsupported } from '../canonical/fault.js';
import { MAX_DEPTH, MAX_TO_JSON_CHAIN } from '../canonical/limits.js';
import type { HasToJson, Members } from '../canonical/members.js';
import { callToJson, fieldsOfKey } from '../canonical/stand-ins.js';
import { bytesTag } from '../canonical/tags/bytes.js';
import { dateTag } from '../canonical/tags/date.js';
import { childMapperOf } from '../canonical/tags/index.js';
import { mapTag } from '../canonical/tags/map.js';
import { setTag } from '../canonical/tags/set.js';
import { Tagged, taggedTag } from '../canonical/tags/tagged.js';
import { describe } from '../errors.js';
import { copyBuiltIn, isReserved } from './built-ins.js';
import type { ChildCopier } from './child-copier.js';
import { checkOwnFields } from './classes.js';
import { copyArray, copyMap, copySet } from './collections.js';
import { copyPairList, hasRuntimeToJson, pairListType } from './pair-lists.js';
import type { PathNode } from './paths.js';
import { copyRecord } from './records.js';
import { SizeBudget } from './size-budget.js';

/**
 * Past this size, an object that occurs again gets the copy that it already has. Shared references
 * that expand to gigabytes then use up the budget with little time and memory, and a key of an
 * everyday size pays for no lookups.
 */
const SHARE_AFTER_BYTES = 32 * 1024;
/** Remembering a small object takes more memory than its copy, so only the latest are kept. */
const MAX_SHARED = 2 ** 14;

interface SharedCopy {
  readonly node: PathNode | undefined;
  readonly copy: unknown;
  readonly bytes: number;
}

export class Copier implements ChildCopier {
  readonly budget = new SizeBudget();
  readonly #prototypes: ReadonlySet<unknown> | undefined;
  readonly #convert: ((value: unknown) => unknown) | undefined;
  #shared: Map<object, SharedCopy> | undefined;

  constructor(prototypes?: ReadonlySet<unknown>, convert?: (value: unknown) => unknown) {
    this.#prototypes = prototypes;
    this.#convert = convert;
  }

  copy(value: unknown, node: PathNode | undefined, depth: number): unknown {
    const copy = this.copyOptional(value, node, depth);
    return copy === undefined ? copyBuiltIn(copy, this.budget) : copy;
  }

  copyOptional(value: unknown, node: PathNode | undefined, depth: number): unknown {
    const { spent } = this.budget;
    if (spent < SHARE_AFTER_BYTES || typeof value !== 'object' || value === null) {
      return this.#convertAndCopy(value, node, depth, 0);
    }
    this.#shared ??= new Map();
    const earlier = this.#shared.get(value);
    if (earlier !== undefined && earlier.node === node) {
      this.budget.spend(earlier.bytes);
      return earlier.copy;
    }
    const copy = this.#convertAndCopy(value, node, depth, 0);
    if (this.#shared.size === MAX_SHARED) this.#shared.clear();
    this.#shared.set(value, { node, copy, bytes: this.budget.spent - spent });
    return copy;
  }

  /** `calls` counts the `toJSON` calls in a row that led to `value`. */
  #convertAndCopy(value: unknown, node: PathNode | undefined, depth: number, calls: number) {
    const convert = this.#convert;
    const result = convert === undefined ? value : convert(value);
    if (convert === undefined || result === value) return this.#copyAsIs(value, node, depth, calls);
    if (result === undefined) {
      const reason = `convert returned undefined for ${describe(value)}. Return the value itself to keep it, or use omit to leave it out.`;
      throw new Fault('UNSUPPORTED_VALUE', reason);
    }
    // Converting the content of `tagged(type, value)` would give the same again, without end.
    if (classify(result) === taggedTag && Object.is((result as Tagged).value, value)) {
      const content = this.#copyAsIs(value, node, depth + 2, calls);
      const { type } = result as Tagged;
      return new Tagged(type, content === undefined ? copyBuiltIn(content, this.budget) : content);
    }
    try {
      return this.#copyAsIs(result, node, depth, calls);
    } catch (thrown) {
      // `convert` makes a new object on each call, so a cycle can be found only among the originals.
      throw Fault.addStep(thrown, Object(value));
    }
  }

  #copyAsIs(value: unknown, node: PathNode | undefined, depth: number, calls: number): unknown {
    if (typeof value === 'string') {
      this.budget.spend(value.length + '""'.length);
      return value;
    }
    if (value === undefined) return undefined;
    const kind = this.#classify(value);
    if (kind === 'toJSON') return this.#copyToJson(value as object, node, depth, calls);
    // Each value spends at least one byte, so the budget ends even a walk of endless getters.
    this.budget.spend(1);
    if (kind === 'scalar') return value;
    if (depth >= MAX_DEPTH) throw limitFault('TOO_DEEP');
    if (kind === 'record') return copyRecord(this, value as Members, node, depth);
    if (kind === 'array') return copyArray(this, value as unknown[], node, depth);
    if (kind === 'key') return copyRecord(this, fieldsOfKey(value), node, depth);
    if (kind === setTag) return copySet(this, value as Set<unknown>, node, depth);
    if (kind === mapTag) return copyMap(this, value as Map<unknown, unknown>, node, depth);
    if (kind === undefined) {
      const type = pairListType(value);
      if (type === undefined) return copyBuiltIn(value, this.budget);
      return copyPairList(this, type, value as Iterable<[string, unknown]>, node, depth);
    }
    if (kind === dateTag && Number.isNaN(Date.prototype.getTime.call(value))) {
      throw invalidTime('Date');
    }
    if (kind === bytesTag) this.budget.spend((value as Uint8Array).length);
    const mapChildren = childMapperOf(kind);
    // What a normalizer has written is final, so that normalizing twice changes nothing.
    if (!mapChildren || (kind === taggedTag && isReserved(value as Tagged))) return value;
    try {
      return mapChildren(value, (child) => this.copy(child, node, depth + 2));
    } catch (thrown) {
      throw Fault.addStep(thrown, value as object);
    }
  }

  #classify(value: unknown): ValueKind | undefined {
    if (typeof value !== 'object' || value === null) return classify(value);
    if (this.#prototypes?.has(Object.getPrototypeOf(value))) {
      checkOwnFields(value);
      return 'record';
    }
    const kind = classify(value);
    return kind === 'toJSON' && hasRuntimeToJson(value as HasToJson) ? undefined : kind;
  }

  #copyToJson(value: object, node: PathNode | undefined, depth: number, calls: number): unknown {
    try {
      if (calls === MAX_TO_JSON_CHAIN) throw limitFault('TOO_DEEP');
      const copy = this.#convertAndCopy(callToJson(value), node, depth, calls + 1);
      // If `toJSON` returns `undefined`, all the objects of its class would share one key.
      if (copy === undefined) throw unsupported(copy);
      return copy;
    } catch (thrown) {
      throw Fault.addStep(thrown, value);
    }
  }
}
