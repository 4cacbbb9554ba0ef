// `dedupe --ignore-case` compares what this gives. It follows the Unicode version of the running Node,
// so it must never reach a key that is printed.
import { classify } from '../canonical/classify.js';
import type { Members } from '../canonical/members.js';
import { childMapperOf } from '../canonical/tags/index.js';
import { Span } from './span.js';

/** A copy of `value` with each text in lower case. The names of members and the keys of maps stay. */
export function foldCase(value: unknown): unknown {
  if (typeof value === 'string' || value instanceof Span)
    return String(value).normalize().toLowerCase();
  if (Array.isArray(value)) return value.map(foldCase);
  const foldEntry = ([name, member]: [unknown, unknown]) => [name, foldCase(member)] as const;
  if (value instanceof Map) return new Map(Array.from(value, foldEntry));
  const kind = classify(value);
  if (kind === 'record') return Object.fromEntries(Object.entries(value as Members).map(foldEntry));
  const mapChildren = typeof kind === 'object' ? childMapperOf(kind) : undefined;
  return mapChildren ? mapChildren(value, foldCase) : value;
}
