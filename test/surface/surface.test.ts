// Every change to what users can call or compile against shows as a line of surface.txt. Check that
// no released program breaks, and then run `npm run surface` to update that file.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { root } from '../support/examples.js';
import { declaredTypes } from './declared-types.js';
import { surfaceOf } from './surface.js';

test('the public surface is as pinned; after a deliberate change, run npm run surface', async () => {
  await expect(surfaceOf(root)).toMatchFileSnapshot('surface.txt');
});

test('the programs that must keep compiling use the parameters of every export', async () => {
  const programs = readFileSync(join(root, 'test/surface/programs.test-d.ts'), 'utf8');
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const entries = Object.keys(exports).filter((path) => !path.endsWith('.json'));
  for (const path of entries) {
    const names = Object.keys(await import(join(root, 'src', path, 'index.ts')));
    const isUsed = (name) => new RegExp(`Parameters<typeof (\\w+\\.)?${name}\\b`).test(programs);
    expect(names.filter((name) => !isUsed(name))).toEqual([]);
  }
});

/** The types of a package whose one export takes a type from the file `inner`. */
function typesOf({ inner = 'a', comment = '', type = 'string', unused = 'string' }) {
  const folder = mkdtempSync(join(tmpdir(), 'canonkey-surface-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const write = (name, text) => writeFileSync(join(folder, `${name}.d.ts`), text);
  write('index', `export declare function f(a: import('./${inner}.js').A): void;`);
  write(
    inner,
    `type B = ${type};\nexport type C = ${unused};\nexport interface A {${comment}\n  b: B;\n}`,
  );
  return declaredTypes([join(folder, 'index.d.ts')]);
}

test('an inner type changes the text, and a comment, a moved file or an unused type does not', () => {
  const pinned = typesOf({});
  expect(typesOf({ inner: 'b', comment: '\n  /** é😀 */', unused: 'number' })).toEqual(pinned);
  expect(typesOf({ type: 'number' })).not.toEqual(pinned);
});
