import { describe, invalidArgument } from '../../errors.js';
import { converting, type FieldType } from './field-type.js';

const MAX_SHOWN_CHOICES = 8;

export function oneOfField(values: readonly string[]): FieldType {
  const choices: string[] = Array.isArray(values) ? [...values] : [];
  if (choices.length === 0 || choices.some((value) => typeof value !== 'string')) {
    throw invalidArgument('values', 'an array of one or more strings', values);
  }
  const allowed = new Set<unknown>(choices);
  const shown = choices.slice(0, MAX_SHOWN_CHOICES).map(describe).join(', ');
  return {
    kind: 'oneOf',
    ...converting({
      expected: `one of ${shown}${choices.length > MAX_SHOWN_CHOICES ? ', …' : ''}`,
      toText: (value) => (allowed.has(value) ? (value as string) : undefined),
      toValue: String,
    }),
    inTemplate: 'escaped',
    inSortKey: 'as strings',
    textStarts: (start) => [start],
    texts: 'finite',
    samples: choices,
    minLength: choices.reduce((least, { length }) => Math.min(least, length), choices[0].length),
    takesAnyString: false,
    hash: undefined,
  };
}
