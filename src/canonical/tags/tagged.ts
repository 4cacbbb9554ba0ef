// The tag for the types that a program defines: {"$:tagged":[type,value]}.
import { invalidArgument } from '../../errors.js';
import { CLOSE_BRACE, CLOSE_BRACKET, COMMA } from '../characters.js';
import { Fault, limitFault } from '../fault.js';
import { MAX_DEPTH } from '../limits.js';
import { writeAscii } from '../write/output.js';
import { type MapChildren, TAG_PREFIX, type Tag, type TagWriter } from './tag.js';

/** Marks the prototype of Tagged, in every copy of the package. */
const TAGGED_BRAND: unique symbol = /* @__PURE__ */ Symbol.for('canonkey.Tagged');

/** What {@link tagged} returns, and what its text decodes to. */
export class Tagged<Type extends string = string, Value = unknown> {
  readonly type: Type;
  readonly value: Value;

  constructor(type: Type, value: Value) {
    this.type = type;
    this.value = value;
  }

  get [TAGGED_BRAND](): true {
    return true;
  }
}

/**
 * A value of a type of your own. It has a key that no plain data and no other type can have.
 *
 * @example
 * canonicalize(tagged('Money', [500, 'EUR'])); // => '{"$:tagged":["Money",[500,"EUR"]]}'
 */
export function tagged<Type extends string, Value>(type: Type, value: Value): Tagged<Type, Value> {
  // The normalizer writes its own types with the prefix.
  if (typeof type === 'string' && !type.startsWith(TAG_PREFIX)) return new Tagged(type, value);
  throw invalidArgument('A type', `a string that does not start with "${TAG_PREFIX}"`, type);
}

export const taggedTag: Tag<Tagged> = {
  name: '$:tagged',
  expected: 'a pair of a string and a value',
  matches: (value) =>
    TAGGED_BRAND in Object(value) &&
    (value as Tagged)[TAGGED_BRAND] === true &&
    typeof (value as Tagged).type === 'string',
  read: (content) =>
    Array.isArray(content) && content.length === 2 && typeof content[0] === 'string'
      ? new Tagged(content[0], content[1])
      : undefined,
};

export const writeTagged: TagWriter<Tagged> = (out, at, holder, depth, writeChild) => {
  if (depth + 1 >= MAX_DEPTH) throw limitFault('TOO_DEEP');
  try {
    at = writeChild(out, writeAscii(out, at, '{"$:tagged":['), holder.type, depth);
    out.block.bytes[at] = COMMA;
    at = writeChild(out, at + 1, holder.value, depth + 2);
  } catch (thrown) {
    throw Fault.addStep(thrown, holder);
  }
  out.block.bytes[at] = CLOSE_BRACKET;
  out.block.bytes[at + 1] = CLOSE_BRACE;
  return at + 2;
};

export const mapTagged: MapChildren<Tagged> = ({ type, value }, change) =>
  new Tagged(type, change(value, undefined));
