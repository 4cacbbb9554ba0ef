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
class WithMethod extends Holder {
  is(n) {
    return state.get(this) === n;
  }
}
class WithHelper extends Holder {
  get n() {
    return stateOf(this);
  }
}
class WithFactory {
  constructor(n) {
    WithFactory.fill(this, n);
  }
  static fill(instance, n) {
    state.set(instance, n);
  }
}
class WithFilledBase extends WithFactory {
  is(n) {
    return state.get(this) === n;
  }
}
function WithoutClass(n) {
  state.set(this, { n, isNew: true });
}

test.each([
  ['a WeakMap that only other code reads', Holder],
  ['a WeakMap that a static method fills', WithFilledBase],
  ['a WeakMap that a constructor function fills', WithoutClass],
  ['a WeakMap that a method reads', WithMethod],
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
    run(client) {
      return client.get(this);
    }
  }
  class Stored {
    save(cache, result) {
      cache.set(this, result);
    }
  }
  expect([keyOf(new Query()), keyOf(new Stored())]).toEqual(['{}', '{}']);
});
