// A tag holds a value that JSON has no syntax for. Its text is an object with one member, such as
// {"$:bigint":"5"}. The value of that member is the tag's content.
import { limitFault } from '../fault.js';
import { MAX_DEPTH } from '../limits.js';
import { type Output, type Writer, writeRaw } from '../write/output.js';

/** How the name of every tag starts. */
export const TAG_PREFIX = '$:';

/** A lone member with such a name would look like a tag, so it is written with one more `$`. */
export const RESERVED_NAME = /^\$+:/;

/** Gets a child of a value, and the step that leads to it in a path, if it takes one. */
export type ChildMapper = (child: unknown, step: string | number | undefined) => unknown;

/** A copy of `value` with each child replaced. */
export type MapChildren<Value = unknown> = (value: Value, change: ChildMapper) => Value;

/**
 * Writes a whole tag and returns the position after it. `depth` is that of the tag itself. It is not
 * a member of `Tag`, so that a bundle that only reads keys, such as a template's, can drop it.
 */
export type TagWriter<Value = unknown> = (
  out: Output,
  at: number,
  value: Value,
  depth: number,
  writeChild: Writer<unknown>,
) => number;

/** How one type of value is recognised and read. */
export interface Tag<Value = unknown> {
  /** The name of the member, with its prefix. */
  readonly name: string;
  /** What the content must be, for an error message. */
  readonly expected: string;
  /** Whether `value` has this type. The answer must not depend on the realm that made it. */
  matches(value: unknown): boolean;
  /** The value of `content`, or `undefined` if it is wrong. Tags inside an array are already read. */
  read(content: unknown): Value | undefined;
}

/** Writes a tag whose content is ready as text. `depth` is that of its innermost bracket. */
export function writeTag(out: Output, at: number, tag: Tag, content: string, depth: number) {
  if (depth >= MAX_DEPTH) throw limitFault('TOO_DEEP');
  return writeRaw(out, at, `{"${tag.name}":${content}}`);
}
