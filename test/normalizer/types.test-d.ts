import { CompositeKey, dedupe, digest, type NormalizerOptions, normalizer } from 'canonkey';

class Dto {
  private constructor() {}
}
class Money {
  cents: number;
  constructor(cents: number) {
    this.cents = cents;
  }
}

const options = { omit: ['a', ['b', 0, Symbol.for('c')]], classes: [Dto, Money] } as const;
const tidy = normalizer(options satisfies NormalizerOptions);

CompositeKey.from(tidy({ a: /a/ }));
CompositeKey.from(tidy(new Money(1)));
digest(tidy(undefined));
dedupe([{ a: 1 }], tidy) satisfies { a: number }[];

// @ts-expect-error a URL becomes a string
CompositeKey.from(tidy(new URL('https://example.com')));
// @ts-expect-error the result is not the argument
tidy({ a: /a/ }).a;
// @ts-expect-error a misspelt option
normalizer({ omits: ['a'] });
// @ts-expect-error a path must be in an array
normalizer({ omit: 'a' });
// @ts-expect-error an instance is not a class
normalizer({ classes: [new Money(1)] });

CompositeKey.from(tidy(JSON.parse('{}')));
export const keyOf = <T extends object>(value: T) => CompositeKey.from(tidy(value));
// @ts-expect-error it may be anything
CompositeKey.from(tidy(1 as unknown));
// @ts-expect-error it may be a Date
CompositeKey.from(tidy({} as { a?: 1 } | Date));
