import { DECLINED } from '../../canonical/write/known-field.js';
import { writeString } from '../../canonical/write/output.js';
import { type DeclaredType, fixForObject } from './declared-type.js';

export const stringType: DeclaredType<string> = {
  expected: 'a string',
  readText: (text) => text,
  writeCommon: (out, at, given) =>
    typeof given === 'string' ? writeString(out, at, given) : DECLINED,
  empty: '',
  fromJson: 'spelling',
  fixFor: (given) =>
    typeof given === 'number' || typeof given === 'bigint'
      ? 'A number has lost any leading zeros. Read the value as text, or use the type int, bigint or decimal.'
      : (fixForObject(given) ?? 'Use the type boolean, or pass the value as text.'),
};
