// The text of a template: literals, with a %name% between each two.

import { LONE_SURROGATE } from '../../codec/utf8.js';
import { describe, invalidArgument, KeyError } from '../../errors.js';
import type { Rule } from '../fields/field-type.js';

export interface Source {
  readonly text: string;
  /** One more than there are names; any of them may be empty. */
  readonly literals: readonly string[];
  readonly names: readonly string[];
}

export const isName = (name: unknown): boolean => typeof name === 'string' && /^\w+$/.test(name);

export function invalidTemplate(source: string, problem: string): KeyError {
  return new KeyError('INVALID_TEMPLATE', `In the template ${describe(source)}: ${problem}`);
}

/** No literal holds `%`, so in a key it always starts an escape or marks a shortened key. */
export function checkLiteral(name: string, text: unknown): string {
  if (typeof text === 'string' && !text.includes('%') && !LONE_SURROGATE.test(text)) return text;
  throw invalidArgument(name, 'a string with no "%" and no lone surrogate', text);
}

export function parseSource(text: unknown, rules: ReadonlyMap<string, Rule>): Source {
  if (typeof text !== 'string') throw invalidArgument('The template', 'a string', text);
  const pieces = text.split('%');
  const literals = pieces.filter((_, index) => index % 2 === 0);
  const names = pieces.filter((_, index) => index % 2 === 1);
  if (names.length === literals.length || !names.every(isName)) {
    const problem = 'each "%" must be part of a %name% of ASCII letters, digits and "_".';
    throw invalidTemplate(text, `${problem} To put a "%" in a key, pass it in a parameter.`);
  }
  if (LONE_SURROGATE.test(text)) {
    throw invalidTemplate(text, 'a lone surrogate cannot be stored. Remove it.');
  }
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined) {
    throw invalidTemplate(text, `%${repeated}% stands twice. Give each placeholder its own name.`);
  }
  const stray = [...rules.keys()].find((name) => !names.includes(name));
  if (stray !== undefined) {
    const mend = `Its placeholders are: ${names.join(', ') || 'none'}.`;
    throw invalidTemplate(text, `the field ${describe(stray)} has no placeholder. ${mend}`);
  }
  return { text, literals, names };
}
