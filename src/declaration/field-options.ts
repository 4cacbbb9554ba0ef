import type { TypeName } from './type-names.js';

export const takesOption = (type: TypeName, _option: 'zone'): boolean => type === 'date';
