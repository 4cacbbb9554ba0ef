import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import {
  canonicalize,
  defineKey,
  digest,
  digestInt64,
  encode,
  KeyError,
  sha256,
  uuid,
} from 'canonkey';
import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { boundaryDoubles, deepValues, doubles, strings, values } from './cases.js';

const pathTo = (file) => fileURLToPath(new URL(`../../${file}`, import.meta.url));

// Debian's python3-xxhash serves /usr/bin/python3, which may not be the first on the PATH.
const PROBE = 'import sys, xxhash; sys.exit(sys.version_info < (3, 10))';
const python = ['python3', '/usr/bin/python3', 'python'].find(
  (command) => spawnSync(command, ['-c', PROBE]).status === 0,
);

if (!python) {
  const reason = 'found no Python 3.10 or later with xxhash (on Debian, install python3-xxhash)';
  if (process.env.CI) throw new Error(`The Python tests must run in CI, but ${reason}.`);
  // The default reporter counts skipped tests, but does not show why they were skipped.
  process.stderr.write(`Skipping the Python tests: ${reason}.\n`);
  beforeEach(({ skip }) => skip(reason));
}

function runPython(args, input = '') {
  const { status, stdout, stderr } = spawnSync(python, ['-B', ...args], {
    input,
    encoding: 'utf8',
    env: { ...process.env, PYTHONPATH: pathTo('examples'), PYTHONOPTIMIZE: '' },
    maxBuffer: Number.POSITIVE_INFINITY,
  });
  expect(status, stderr).toBe(0);
  return { stdout, stderr };
}

/** Checks that Python gives each case's `expected` for the value in its `notation`. */
function expectFromPython(cases) {
  expect(cases.length).toBeGreaterThan(0);
  const input = JSON.stringify(cases.map(({ notation }) => notation));
  const results = JSON.parse(runPython([pathTo('test/python/forms.py')], input).stdout);
  cases.forEach(({ notation, expected }, index) => {
    expect(results[index], JSON.stringify(notation)).toEqual(expected);
  });
}

function libraryForms(value) {
  try {
    return {
      canonical: canonicalize(value),
      token: encode(value),
      digest: digest(value),
      int64: String(digestInt64(value)),
      sha256: sha256(value),
      uuid: uuid(value),
    };
  } catch (error) {
    if (error instanceof KeyError) return { code: error.code };
    throw error;
  }
}

const vectors = JSON.parse(readFileSync(pathTo('test/vectors/core.json'), 'utf8'));

test('writes every form of the vectors', () => {
  expectFromPython(
    vectors.keys.map(({ name, value, shards, ...expected }) => ({ notation: value, expected })),
  );
});

test('raises for the vectors that have no key', () => {
  expectFromPython(
    vectors.refusedValues.map(({ value, code }) => ({ notation: value, expected: { code } })),
  );
});

const sample = (arbitrary, factor) =>
  fc.sample(arbitrary, { numRuns: fc.readConfigureGlobal().numRuns * factor });

test.each([
  ['random doubles', () => sample(doubles, 10)],
  ['doubles around each power of 2 and 10', () => boundaryDoubles],
  ['random strings', () => sample(strings, 5)],
  ['random values', () => sample(values, 2)],
  ['values around the depth limit', () => deepValues],
])('agrees with the library on %s', (_, cases) => {
  expectFromPython(
    cases().map(({ notation, value }) => ({ notation, expected: libraryForms(value) })),
  );
});

test('writes or rejects the values that only Python has', () => {
  expect(runPython([pathTo('test/python/native_values.py')]).stderr).toMatch(/Ran [1-9]/);
});

function guideProgram() {
  const page = readFileSync(pathTo('docs/guides/python.md'), 'utf8');
  return [...page.matchAll(/^```python\r?\n(.*?)^```/gms)].map(([, code]) => code).join('');
}

test('runs the examples of docs/guides/python.md', () => {
  expect(guideProgram()).toContain('assert ');
  runPython(['-'], guideProgram());
});

test("the guide's decimal_text gives the value of the type decimal", () => {
  const Price = defineKey({ price: 'decimal' });
  const texts = [
    ...['0', '-0', '-0.00', '0e5', '100', '100.0', '-0.050', '1e30', '1.50e-30'],
    ...fc.sample(fc.stringMatching(/^-?[0-9]{1,40}(\.[0-9]{1,40}0{0,3})?(e-?[0-9]{1,2})?$/), 500),
  ];
  const print = `for text in ${JSON.stringify(texts)}: print(decimal_text(Decimal(text)))`;
  const { stdout } = runPython(['-'], `${guideProgram()}\n${print}`);
  expect(stdout.trim().split(/\r?\n/)).toEqual(
    texts.map((price) => Price.from({ price }).get('price')),
  );
});

test('only the digests need the package xxhash', () => {
  const program =
    "import sys; sys.modules['xxhash'] = None; import canonkey; print(canonkey.uuid({}))";
  expect(runPython(['-c', program]).stdout.trim()).toBe(uuid({}));
});
