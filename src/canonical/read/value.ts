// Turns parsed JSON into values: an object whose only member is named `$:kind` is a tag.
import { parseWithEngine } from '../../codec/language.js';
import { describe } from '../../errors.js';
import { Fault, limitFault } from '../fault.js';
import { MAX_DEPTH } from '../limits.js';
import type { Members } from '../members.js';
import { TAGS } from '../tags/index.js';
import { RESERVED_NAME, TAG_PREFIX } from '../tags/tag.js';

function readTag(name: string, content: unknown, depth: number): unknown {
  const tag = TAGS.find((known) => known.name === name);
  const value = tag?.read(Array.isArray(content) ? walk(content, depth) : content);
  if (value !== undefined) return value;
  const reason = tag
    ? `${name} must hold ${tag.expected}, got ${describe(content)}.`
    : `there is no tag ${describe(name)}. Upgrade canonkey if a later release wrote it; if it is data, give it one more "$".`;
  throw new Fault('INVALID_TAG', reason);
}

function walk(json: unknown, depth: number): unknown {
  if (typeof json !== 'object' || json === null) return json;
  if (depth >= MAX_DEPTH) throw limitFault('TOO_DEEP');
  let holder = json as Members;
  let steps: (string | number)[] = Array.isArray(json) ? [...json.keys()] : Object.keys(json);
  const [name] = steps;
  if (steps.length === 1 && typeof name === 'string' && RESERVED_NAME.test(name)) {
    if (name.startsWith(TAG_PREFIX)) return readTag(name, holder[name], depth + 1);
    steps = [name.slice(1)];
    holder = { [name.slice(1)]: holder[name] };
  }
  for (const step of steps) {
    try {
      if (typeof holder[step] === 'object') holder[step] = walk(holder[step], depth + 1);
    } catch (thrown) {
      throw Fault.addStep(thrown, holder, step);
    }
  }
  return holder;
}

/** Reads the tags in freshly parsed JSON, which it changes in place. */
export function readTags(json: unknown): unknown {
  try {
    return walk(json, 0);
  } catch (thrown) {
    throw thrown instanceof Fault ? thrown.toError() : thrown;
  }
}

export function mayHaveTags(canonical: string): boolean {
  return canonical.includes('{"$');
}

/** The value of a text that is known to be canonical. */
export function valueOfText(text: string): unknown {
  const json = parseWithEngine(text);
  return mayHaveTags(text) ? readTags(json) : json;
}
