// test/runtimes/private-fields.test.ts has the output of the other compilers.
import { canonicalize, normalizer } from 'canonkey';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { refusal } from '../support/refusal.js';

const keyOf = (instance) => canonicalize(normalizer({ classes: [instance.constructor] })(instance));

function lowered(members, minify) {
  const source = `found(class { #n; constructor(n) { this.#n = n; } ${members} })`;
  const { code } = transformSync(source, { target: 'es2020', format: 'iife', minify });
  let type: unknown;
  new Function('found', code)((found) => {
    type = found;
  });
  return type;
}

const state = new WeakMap();
const stateOf = (instance) => state.get(instance);

class Holder {
  constructor(n) {
    state.set(this, n);
  }
}
class WithHelper extends Holder {
  get n() {
    return stateOf(this);
  }
}

test.each([
  ['a WeakMap that a getter reads through a helper', WithHelper],
  ['the getter of a base class', class extends WithHelper {}],
  ['a lowered field', lowered('is(n) { return this.#n === n; }', false)],
  ['a minified getter', lowered('get n() { return this.#n; }', true)],
  ['a minified toJSON', lowered('toJSON() { return this.#n; }', true)],
])('state in %s throws', (_, type) => {
  expect(refusal(() => keyOf(new type(0))).code).toBe('UNSUPPORTED_VALUE');
});

test('an instance whose fields are all unset keeps its key, and is not changed', () => {
  let connections = 0;
  const labelOf = (search) => search.text ?? 'all';
  class Search {
    constructor(fields = {}) {
      for (const [name, value] of Object.entries(fields)) Reflect.set(this, name, value);
    }
    get label() {
      this.cached ??= labelOf(this);
      return this.cached;
    }
    get length() {
      return stateOf(this).length;
    }
    get later() {
      return Promise.reject(stateOf(this));
    }
    get connection() {
      return ++connections;
    }
  }
  const search = new Search();
  expect(keyOf(search)).toBe('{}');
  expect([Object.keys(search), connections]).toEqual([[], 0]);
});

test('an instance that only hands itself to a get or a set keeps its key', () => {
  class Query {
    run(api, params) {
      params.set('page', 1);
      return api.get(this);
    }
  }
  class Registered {
    constructor() {
      state.set(this, { isNew: true });
    }
  }
  expect([keyOf(new Query()), keyOf(new Registered())]).toEqual(['{}', '{}']);
});

test('state in a WeakMap that no getter shows is not seen, and convert gives it a key', () => {
  expect(keyOf(new Holder(1))).toBe('{}');
  const convert = (value) => (value instanceof Holder ? { n: stateOf(value) } : value);
  expect(canonicalize(normalizer({ convert })(new Holder(1)))).toBe('{"n":1}');
});
