// Each routine of the engine that a key depends on is replaced by a broken one. The key must then
// throw, and not come out wrong.
import { afterEach, expect, test, vi } from 'vitest';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

/** Runs `action` on a fresh copy of the module, whose checks have not run yet. */
async function codeAfter(breakEngine, action) {
  vi.resetModules();
  const api = await import('canonkey/template');
  breakEngine();
  try {
    action(api);
  } catch (error) {
    return error.code;
  } finally {
    vi.restoreAllMocks();
    vi.unstubAllGlobals();
  }
}

function breakMethod(owner, name, change) {
  const real = owner[name];
  vi.spyOn(owner, name).mockImplementation(function (...inputs) {
    return change((target = this, given = inputs) => real.apply(target, given), this, inputs);
  });
}

const breakGlobal = (name, change) =>
  vi.stubGlobal(
    name,
    new Proxy(globalThis[name], { apply: (real, _, [input]) => change(real, input) }),
  );

const onlyAscii = (real, text) => text.replace(/[A-Za-z]/g, (letter) => real(letter));
const noFinalSigma = (real) => real().replaceAll('ς', 'σ');
const noSpecialCasing = (real, text) =>
  [...text].map((each) => (real(each).length === each.length ? real(each) : each)).join('');
const beforeUnicode11 = (real, text) => text.replace(/[^\u10D0-\u10FF]+/g, (part) => real(part));

test.each([
  ['lower', 'toLowerCase', onlyAscii],
  ['lower', 'toLowerCase', noFinalSigma],
  ['lower', 'toLowerCase', noSpecialCasing],
  ['upper', 'toUpperCase', onlyAscii],
  ['upper', 'toUpperCase', noSpecialCasing],
  ['upper', 'toUpperCase', beforeUnicode11],
])('declaring %s case throws with a broken %s (%#)', async (chosen, method, change) => {
  const breakCase = () => breakMethod(String.prototype, method, change);
  const declare = (letterCase) =>
    codeAfter(breakCase, (api) => api.field.string({ case: letterCase }));
  expect([await declare(chosen), await declare('keep')]).toEqual(['UNSUPPORTED_ENGINE', undefined]);
});

const inTemplate = (kind, x) => (api) =>
  api.template('%x%', { fields: kind && { x: api.field[kind]() } })({ x });
const inSortKey = (kind, x) => (api) =>
  api.sortKey('%x%', { fields: { x: api.field[kind]() } })({ x });

const roundsDigits = () =>
  breakGlobal('String', (real, value) =>
    real(typeof value === 'number' ? +value.toPrecision(15) : value),
  );
const roundsBigints = () =>
  breakGlobal('String', (real, value) => real(typeof value === 'bigint' ? Number(value) : value));
const parsesRoughly = () => breakGlobal('Number', (real, text) => Math.fround(real(text)));
const ignoresByteOrder = () =>
  breakMethod(DataView.prototype, 'setFloat64', (real, view, inputs) =>
    real(view, [...inputs, true]),
  );
const dropsMilliseconds = () =>
  breakMethod(Date.prototype, 'toISOString', (real) => `${real().slice(0, -5)}Z`);

test.each([
  ['a number with no field', roundsDigits, inTemplate(undefined, 0.5)],
  ['a number field', roundsDigits, inTemplate('number', 0.5)],
  ['a number in joinKey', roundsDigits, (api) => api.joinKey(0.5)],
  ['a bigint with no field', roundsBigints, inTemplate(undefined, 1n)],
  ['a bigint field', roundsBigints, inSortKey('bigint', 1n)],
  ['a number that is parsed to be sorted', parsesRoughly, inSortKey('number', 0.5)],
  ['a string of digits in joinKey', parsesRoughly, (api) => api.joinKey('0.1')],
  ["a number's bits", ignoresByteOrder, inSortKey('number', 0.5)],
  ['an instant', dropsMilliseconds, inTemplate('instant', new Date(0))],
])('%s throws on a broken engine', async (_, breakEngine, action) => {
  expect(await codeAfter(() => {}, action)).toBeUndefined();
  expect(await codeAfter(breakEngine, action)).toBe('UNSUPPORTED_ENGINE');
});
