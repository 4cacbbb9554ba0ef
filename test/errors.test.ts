import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { KeyError, prefixPath, reasonOf, withPathPrefix } from '../src/errors.js';

test.each([
  ['no path', undefined, 'At rows[2]: it is wrong.'],
  ['an empty path', [], 'At rows[2]: it is wrong.'],
  ['a path', ['a b', 0], 'At rows[2]["a b"][0]: it is wrong.'],
])('a prefix goes before %s, and the reason stays as it was', (_, path, message) => {
  const inner = new KeyError('INVALID_FIELD', 'it is wrong.', { path });
  const outer = prefixPath(['rows'], prefixPath([2], inner));
  expect(outer).toMatchObject({ code: inner.code, path: ['rows', 2, ...(path ?? [])], message });
  expect(reasonOf(outer)).toBe('it is wrong.');
  expect(inner.path).toBe(path);
});

test('withPathPrefix gives the result, and changes only a KeyError', () => {
  const failWith = (error) => () =>
    withPathPrefix(['a'], () => {
      throw error;
    });
  expect(withPathPrefix(['a'], () => 7)).toBe(7);
  expect(failWith(new KeyError('TOO_DEEP', 'too deep.'))).toThrow(/^At a: too deep\.$/);
  expect(failWith(new TypeError('mine'))).toThrow(new TypeError('mine'));
});

test('the reason is no member of an error', () => {
  const error = new KeyError('INVALID_FIELD', 'it is wrong.', { path: [] });
  expect(Reflect.ownKeys(error).sort()).toEqual(['code', 'message', 'name', 'path', 'stack']);
  expect(inspect(error, { showHidden: true })).not.toContain('it is wrong.');
});
