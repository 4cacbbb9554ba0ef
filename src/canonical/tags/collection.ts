// What the tags of Set and Map share.
import { builtInName } from '../members.js';

export function isCollection(value: unknown, type: SetConstructor | MapConstructor): boolean {
  if (value instanceof type) return true;
  return builtInName(value) === type.name && Symbol.iterator in (value as object);
}
