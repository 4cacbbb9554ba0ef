// The text of a template: literals, with a %name% between each two.

import { LONE_SURROGATE } from '../../codec/utf8.js';
import { describe, invalidArgument } from '../../errors.js';
import { invalidTemplate } from '../errors.js';
import type { FieldTypes } from '../fields/field-type.js';

export interface ParsedSource {
  readonly text: string;
  /** There is one more literal than there are names. Any of them may be empty. */
  readonly literals: readonly string[];
  readonly names: readonly string[];
}

export const isPlaceholderName = (name: unknown): boolean =>
  typeof name === 'string' && /^\w+$/.test(name);

/** No literal contains `%`, so a `%` in a key always starts an escape or marks a shortened key. */
export function checkLiteral(name: string, text: unknown): string {
  if (typeof text === 'string' && !text.includes('%') && !LONE_SURROGATE.test(text)) return text;
  throw invalidArgument(name, 'a string with no "%" and no lone surrogate', text);
}

export function parseSource(text: unknown, types: FieldTypes): ParsedSource {
  if (typeof text !== 'string') throw invalidArgument('The template', 'a string', text);
  const pieces = text.split('%');
  const literals = pieces.filter((_, index) => index % 2 === 0);
  const names = pieces.filter((_, index) => index % 2 === 1);
  if (names.length === literals.length || !names.every(isPlaceholderName)) {
    const problem = 'each "%" must be part of a %name% of ASCII letters, digits and "_".';
    throw invalidTemplate(text, `${problem} To put a "%" in a key, pass it in a parameter.`);
  }
  if (LONE_SURROGATE.test(text)) {
    throw invalidTemplate(text, 'a lone surrogate cannot be stored. Remove it.');
  }
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined) {
    throw invalidTemplate(text, `%${repeated}% occurs twice. Give each placeholder its own name.`);
  }
  const stray = [...types.keys()].find((name) => !names.includes(name));
  if (stray !== undefined) {
    const fix = `Write %${stray}% in it, or declare only: ${names.join(', ') || 'nothing'}.`;
    throw invalidTemplate(text, `the field ${describe(stray)} has no placeholder. ${fix}`);
  }
  return { text, literals, names };
}
