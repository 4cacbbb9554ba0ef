// `normalizer({ classes })` on what real compilers make of #private fields.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import * as babel from '@babel/core';
import * as swc from '@swc/core';
import * as esbuild from 'esbuild';
import ts from 'typescript5';
import { describe, expect, inject, test } from 'vitest';

const require = createRequire(import.meta.url);
const { canonicalize, normalizer } = createRequire(join(inject('installed').folder, 'x'))(
  'canonkey',
);

const SOURCE = `
  class WithGetter { #n; constructor(n) { this.#n = n; } get n() { return this.#n; } }
  class WithToString { #n; constructor(n) { this.#n = n; } toString() { return 'id ' + this.#n; } }
  class Heir extends WithGetter {}
  class WithMethod { #n; constructor(n) { this.#n = n; } is(other) { return this.#n === other; } }
  class Optional {
    static #made = 0;
    constructor(fields) { Optional.#made++; Object.assign(this, fields); }
    get limit() { return this.size ?? 20; }
  }
  class WithPrivateMethod { #label() { return 'all'; } get label() { return this.#label(); } }
  Object.assign(classes, { WithGetter, WithToString, Heir, WithMethod, Optional, WithPrivateMethod });
`;

const byBabel = (options) => () =>
  babel.transformSync(SOURCE, {
    configFile: false,
    presets: [[require.resolve('@babel/preset-env'), options]],
  }).code;
const bySwc = (jsc) => () => swc.transformSync(SOURCE, { jsc }).code;

describe.each([
  ['tsc', () => ts.transpile(SOURCE, { target: ts.ScriptTarget.ES2020 }), true],
  ['esbuild', () => esbuild.transformSync(SOURCE, { target: 'es2020' }).code, false],
  ['Babel', byBabel({ targets: 'chrome 70' }), false],
  ['Babel for ES5', byBabel({ targets: 'ie 11' }), false],
  ['Babel in loose mode', byBabel({ targets: 'chrome 70', loose: true }), true],
  ['SWC', bySwc({ target: 'es2020' }), false],
  ['SWC for ES5', bySwc({ target: 'es5' }), false],
  ['SWC in loose mode', bySwc({ target: 'es2020', loose: true }), true],
])('%s', (_, compile, leavesMark) => {
  describe.each([
    ['as it is', false],
    ['minified', true],
  ])('%s', (_, minify) => {
    const code = esbuild.transformSync(compile(), { minify, format: 'iife' }).code;
    const classes = {};
    new Function('classes', code)(classes);
    const tidy = normalizer({ classes: Object.values(classes) });

    // After a minifier, only tsc and the loose modes show a field that no getter reads.
    const hidden = ['WithGetter', 'WithToString', 'Heir'];
    if (!minify || leavesMark) hidden.push('WithMethod');

    test.each(hidden)('an instance of %s throws', (name) => {
      expect(code).not.toContain('this.#');
      expect(() => tidy(new classes[name](1))).toThrow(/not in its own fields/);
    });

    test.each(['Optional', 'WithPrivateMethod'])('an empty %s keeps its key', (name) => {
      expect(canonicalize(tidy(new classes[name]()))).toBe('{}');
    });
  });
});
