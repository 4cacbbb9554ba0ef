import { type DeclaredType, fixForObject } from './declared-type.js';

export const stringType: DeclaredType<string> = {
  expected: 'a string',
  readText: (text) => text,
  isOwnValue: () => true,
  fixFor: (given) =>
    typeof given === 'number' || typeof given === 'bigint'
      ? 'A number has lost any leading zeros. Read the value as text, or use the type int, bigint or decimal.'
      : (fixForObject(given) ?? 'Use the type boolean, or pass the value as text.'),
};
