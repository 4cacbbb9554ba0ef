import { expectTypeOf } from 'vitest';
import type { FieldType } from '../../../src/template/fields/field-type.js';
import type { Sorting } from '../../../src/template/spelling/sorting.js';

// With an optional member, a new field type could forget that part and still compile.
expectTypeOf<FieldType>().toEqualTypeOf<Required<FieldType>>();
expectTypeOf<Sorting>().toEqualTypeOf<Required<Sorting>>();
