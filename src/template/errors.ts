// The errors, and the checks, that several parts of the templates share.
import { describe, invalidArgument, KeyError } from '../errors.js';
import { KEY_OPTION, refuseOptions } from '../options.js';

/** The error for a value that the field of the parameter `name` does not take. */
export function invalidField(name: string, expected: string, value: unknown, fix = ''): KeyError {
  const message = `Expected ${expected}, got ${describe(value)}.${fix && ` ${fix}`}`;
  return new KeyError('INVALID_FIELD', message, { path: [name] });
}

export function invalidTemplate(source: string, problem: string): KeyError {
  return new KeyError('INVALID_TEMPLATE', `In the template ${describe(source)}: ${problem}`);
}

/** The advice for options that are passed to a call of a template or a sort key. */
export const DEFINE_OPTIONS = 'Options go where the key is defined.';

const TEMPLATE_OPTION = {
  test: (name: string) =>
    KEY_OPTION.test(name) || /^(fields|maxBytes|overflow|separator)$/.test(name),
};

/** As `refuseKeyOptions`, and also for the options of a template that shape its keys. */
export function refuseTemplateOptions(argument: unknown): void {
  refuseOptions(argument, DEFINE_OPTIONS, TEMPLATE_OPTION);
}

export function checkKeyText(text: unknown): string {
  if (typeof text === 'string') return text;
  throw invalidArgument('The key', 'a string', text);
}
