// Objects that stand for another value: a key for its fields, and an object for its `toJSON`.
import type { HasToJson, KeyLike } from './classify.js';
import type { Members } from './members.js';
import { valueOfText } from './read/value.js';

/** A new copy of the fields of a value whose kind is `key`. */
export function fieldsOfKey(key: unknown): Members {
  return valueOfText((key as KeyLike).canonical) as Members;
}

/** What a value whose kind is `toJSON` stands for. */
export function callToJson(value: unknown): unknown {
  return (value as HasToJson).toJSON();
}
