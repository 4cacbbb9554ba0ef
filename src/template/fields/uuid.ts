import { mirrorHex, orderedBy } from '../spelling/sorting.js';
import { fixedWidth, verbatim } from '../spelling/spelling.js';
import { converting, type FieldType, hexStarts } from './field-type.js';

const UUID_WIDTH = 36;
const ANY_UUID = /^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$/;

export const uuidField = (): FieldType => ({
  kind: 'uuid',
  ...converting({
    expected: `a UUID of ${UUID_WIDTH} characters`,
    toText: (value) =>
      typeof value === 'string' && ANY_UUID.test(value) ? value.toLowerCase() : undefined,
    toValue: String,
  }),
  inTemplate: fixedWidth(UUID_WIDTH),
  inSortKey: orderedBy(verbatim(fixedWidth(UUID_WIDTH)), mirrorHex),
  textStarts: hexStarts(UUID_WIDTH),
  texts: 'open',
  samples: ['00000000-0000-0000-0000-000000000000'],
  minLength: UUID_WIDTH,
  takesAnyString: false,
  hash: undefined,
});
