// The options that change a field's value in the key, and the types that take each. They stand apart
// from the readers in types/, which `keyExpression` does not need in its bundle.
import type { Members } from '../canonical/members.js';
import { invalidArgument, KeyError } from '../errors.js';
import { checkFlag, checkInteger, listChoices } from '../options.js';
import type { TypeName } from './type-names.js';

export const MAX_DIGITS = 9;

/** The options of a field that change its value in the key. */
export interface ValueOptions {
  /** For `instant`: how many digits of a second to keep, from 0 to 9. With 3 or fewer, a Date is taken. */
  readonly digits?: number | undefined;
  /** For `instant` and `date`: a text with no time zone is in UTC. */
  readonly zone?: 'UTC' | undefined;
  /** For `string`: spaces (U+0020) at both ends are left out, such as those that pad a `char(n)`. */
  readonly trim?: boolean | undefined;
  /** For `string`: A to Z become a to z. No other letter changes. */
  readonly ignoreCase?: 'ascii' | undefined;
}

const only = (choice: string) => (name: string, value: unknown) => {
  if (value !== choice) throw invalidArgument(name, `'${choice}'`, value);
};

const OPTIONS: Record<keyof ValueOptions, [TypeName[], (name: string, value: unknown) => void]> = {
  digits: [['instant'], (name, value) => checkInteger(name, value, 0, MAX_DIGITS)],
  zone: [['date', 'instant'], /* @__PURE__ */ only('UTC')],
  trim: [['string'], checkFlag],
  ignoreCase: [['string'], /* @__PURE__ */ only('ascii')],
};

export const VALUE_OPTIONS = /* @__PURE__ */ Object.keys(OPTIONS) as (keyof ValueOptions)[];

export const typesWith = (option: keyof ValueOptions): readonly TypeName[] => OPTIONS[option][0];

export function checkValueOptions(type: TypeName, options: Members): ValueOptions {
  const given = VALUE_OPTIONS.filter((name) => options[name] !== undefined);
  for (const name of given) {
    const [types, check] = OPTIONS[name];
    if (!types.includes(type)) {
      const message = `the option ${name} goes only with the type ${listChoices(types)}.`;
      throw new KeyError('INVALID_ARGUMENT', message);
    }
    check(name, options[name]);
  }
  return Object.fromEntries(given.map((name) => [name, options[name]]));
}
