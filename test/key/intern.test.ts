import { afterEach, expect, test, vi } from 'vitest';

afterEach(() => vi.unstubAllGlobals());

/** A new copy of the module, whose garbage collector the test drives. */
async function withCollector() {
  const references = new Map();
  const collector = { collect: (key) => references.get(key).free() };
  class Reference {
    constructor(target) {
      this.deref = () => target;
      references.set(target, { free: () => (this.deref = () => undefined) });
    }
  }
  class Registry {
    constructor(finalize) {
      collector.finalize = finalize;
    }
    register() {}
  }
  vi.resetModules();
  const { intern } = await import('../../src/key/intern.js');
  vi.stubGlobal('WeakRef', Reference);
  vi.stubGlobal('FinalizationRegistry', Registry);
  return { intern, collector };
}

test('a key that is interned again outlives the late finalizer of the collected one', async () => {
  const { intern, collector } = await withCollector();
  const newKey = () => ({ canonical: '{"id":1}' });
  const first = intern(newKey());
  collector.collect(first);
  const second = intern(newKey());
  expect(second).not.toBe(first);
  collector.finalize(first.canonical);
  expect(intern(newKey())).toBe(second);
});
