// Runs the main entry's tests of refusals again, and gives `canonkey/mini` every value and token that
// they use. So a refusal that is added to one of these files is asked of both entries. The values
// at the limits are in limits.test.ts here, because a token of 16 MiB takes seconds in this entry.
import { afterAll, afterEach, describe, expect, vi } from 'vitest';

const FILES = [
  'canonical/classify',
  'canonical/fixes',
  'canonical/libraries',
  'canonical/read/token',
  'canonical/tags/date',
  'canonical/tags/tagged',
  'canonical/values',
  'canonical/vectors',
  'key/copies',
  'normalizer/built-ins',
];

const seen = vi.hoisted(() => ({ breaches: [], verdicts: [] }));

vi.mock('canonkey', async (load) => {
  const main = await load();
  const { functions, oraclesOf, outcomeOf, verdictOf } = await import('./rule.js');
  const oracles = oraclesOf(main);

  // A breach is kept for later, because the test that made the call may expect an error.
  function judge(name, input, theirs = outcomeOf(oracles[name], input)) {
    try {
      seen.verdicts.push(verdictOf(name, outcomeOf(functions[name], input), theirs));
    } catch (breach) {
      seen.breaches.push(breach);
    }
  }

  const watched = (name) => (input) => {
    const theirs = outcomeOf(main[name], input);
    judge(name, input, theirs);
    judge('queryKeyHash', input);
    if ('error' in theirs) throw theirs.error;
    return theirs.result;
  };

  return {
    ...main,
    canonicalize: watched('canonicalize'),
    encode: watched('encode'),
    digest: watched('digest'),
    decode(token, options) {
      judge('decode', token);
      return main.decode(token, options);
    },
  };
});

afterEach(() => expect(seen.breaches.splice(0)).toEqual([]));

describe.each(FILES)('%s', async (file) => {
  afterAll(() => expect(seen.verdicts.splice(0)).toContain('both refuse'));
  await import(/* @vite-ignore */ `../${file}.test.ts`);
});
