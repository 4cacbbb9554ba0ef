// The errors, and the checks, that several parts of the templates share.
import { describe, describeSpelling, invalidArgument, KeyError } from '../errors.js';

/** The error for a value that the field of the parameter `name` does not take. */
export function invalidField(name: string, expected: string, value: unknown, fix = ''): KeyError {
  const message = `Expected ${expected}, got ${describeSpelling(value)}.${fix && ` ${fix}`}`;
  return new KeyError('INVALID_FIELD', message, { path: [name] });
}

export function invalidTemplate(source: string, problem: string): KeyError {
  return new KeyError('INVALID_TEMPLATE', `In the template ${describe(source)}: ${problem}`);
}

export function checkKeyText(text: unknown): string {
  if (typeof text === 'string') return text;
  throw invalidArgument('The key', 'a string', text);
}
