import { fixedWidth, verbatim } from '../spelling/spelling.js';
import { converting, type FieldType } from './field-type.js';

export const booleanField = (): FieldType => ({
  kind: 'boolean',
  ...converting({
    expected: 'a boolean',
    toText: (value) => (typeof value === 'boolean' ? `${value}` : undefined),
    toValue: (text) => text === 'true',
  }),
  inTemplate: 'escaped',
  inSortKey: {
    ascending: () => verbatim((key, start) => start + String(key[start] === 't').length),
    descending: {
      encode: (text) => (text === 'true' ? '0' : '1'),
      decode: (written) => String(written === '0'),
      end: fixedWidth(1),
    },
  },
  textStarts: undefined,
  texts: 'finite',
  samples: ['true', 'false'],
  minLength: 'true'.length,
  takesAnyString: false,
  hash: undefined,
});
