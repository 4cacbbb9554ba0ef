// The `classes` option: instances that stand for their own fields.
import { Fault } from '../canonical/fault.js';
import { builtInName } from '../canonical/members.js';
import { describe, invalidArgument } from '../errors.js';
import { hasPrivateState } from './private-state.js';

/**
 * The prototypes of the named classes, or `undefined` if there are none. An instance must have
 * exactly one of these, because a subclass can add state that is not in its fields.
 */
export function prototypesOf(classes: unknown): ReadonlySet<unknown> | undefined {
  if (!Array.isArray(classes)) throw invalidArgument('classes', 'an array of classes', classes);
  const prototypes = Array.from(classes, (type: unknown) => {
    if (typeof type === 'function' && type.prototype) return type.prototype;
    throw invalidArgument('Each item of classes', 'a class', type);
  });
  return prototypes.length > 0 ? new Set(prototypes) : undefined;
}

/** Throws if the state of `instance` is plainly somewhere other than in its own fields. */
export function checkOwnFields(instance: object): void {
  const isHidden =
    builtInName(instance) !== 'Object' ||
    (Object.keys(instance).length === 0 && hasPrivateState(instance));
  if (!isHidden) return;
  throw new Fault(
    'UNSUPPORTED_VALUE',
    `${describe(instance)} can have state that is not in its own fields. Take its class out of classes, and return what identifies it from convert.`,
  );
}
