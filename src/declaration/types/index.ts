import type { TypeName } from '../type-names.js';
import { bigintType } from './bigint.js';
import { booleanType } from './boolean.js';
import { bytesType } from './bytes.js';
import { dateType } from './date.js';
import { dayType } from './day.js';
import { decimalType } from './decimal.js';
import type { DeclaredType } from './declared-type.js';
import { instantType } from './instant.js';
import { intType } from './int.js';
import { numberType } from './number.js';
import { objectType } from './object.js';
import { stringType } from './string.js';
import { uuidType } from './uuid.js';

export const TYPES: Readonly<Record<TypeName, DeclaredType>> = {
  string: stringType,
  uuid: uuidType,
  int: intType,
  bigint: bigintType,
  decimal: decimalType,
  number: numberType,
  boolean: booleanType,
  date: dateType,
  instant: instantType,
  day: dayType,
  bytes: bytesType,
  object: objectType,
};
