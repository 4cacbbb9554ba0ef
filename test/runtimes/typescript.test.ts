import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { root } from '../support/examples.js';
import { outputOf, tool } from './tools.js';

const { folder } = inject('installed');
const STRICT = '--strict --exactOptionalPropertyTypes --noUncheckedIndexedAccess';

/** Compiles `files` in a new package of the given `type`, and returns its folder. */
async function compile(tsc, type, flags, files) {
  const project = join(folder, `ts-${Math.random().toString(36).slice(2)}`);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), JSON.stringify({ type }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(project, name), text);
  const args = `${STRICT} ${flags} --target es2022 --lib es2022 --declaration --outDir out`;
  const { stdout } = await outputOf(
    project,
    process.execPath,
    tsc,
    ...args.split(' '),
    ...Object.keys(files),
  );
  expect(stdout).toBe('');
  return project;
}

const typed = readFileSync(join(folder, 'typed.mts'), 'utf8');

describe.each([
  ['TypeScript 5.0', () => tool('typescript50', 'bin/tsc')],
  ['TypeScript 5.9', () => tool('typescript5', 'bin/tsc')],
  ['the current TypeScript', () => join(root, 'node_modules/typescript/bin/tsc')],
])('%s, with no types of Node or the DOM and no skipLibCheck', (_, tsc) => {
  test.each([
    ['commonjs', '--module commonjs'],
    ['commonjs', '--module node16'],
    ['commonjs', '--module nodenext'],
    ['module', '--module node16'],
    ['module', '--module nodenext'],
    ['module', '--module esnext --moduleResolution bundler'],
  ])('compiles a package of type %s with %s', async (type, flags) => {
    expect(existsSync(join(folder, 'node_modules/@types'))).toBe(false);
    const main =
      "import { digest } from 'canonkey'; import { template } from 'canonkey/template'; declare const console: { log(text: string): void }; console.log(template('a:%d%')({ d: digest({}) }));";
    const project = await compile(tsc(), type, flags, { 'typed.ts': typed, 'main.ts': main });
    const { stdout } = await outputOf(project, process.execPath, 'out/main.js');
    expect(stdout).toBe('a:2e1472b57af294d1\n');
  });

  test('a key from a CommonJS file has the type that a module expects', () =>
    compile(tsc(), 'module', '--module node16', {
      'make.cts':
        "import { CompositeKey } from 'canonkey'; export const key = CompositeKey.from({ id: 7 });",
      'use.mts':
        "import type { CompositeKey } from 'canonkey'; import { key } from './make.cjs'; export const same: CompositeKey = key;",
    }));
});

test.each(['editor.mts', 'editor.cts'])(
  'go-to-definition from %s leads to the doc comment',
  (name) => {
    const ts = createRequire(import.meta.url)('typescript5');
    const file = join(folder, name);
    const text = "import { digest } from 'canonkey'; digest";
    writeFileSync(file, text);
    const service = ts.createLanguageService({
      ...ts.sys,
      useCaseSensitiveFileNames: () => true,
      getCompilationSettings: () => ({ module: ts.ModuleKind.Node16, types: [] }),
      getScriptFileNames: () => [file],
      getScriptVersion: () => '1',
      getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(ts.sys.readFile(path) ?? ''),
      getDefaultLibFileName: ts.getDefaultLibFilePath,
    });
    const [{ fileName, textSpan }] = service.getDefinitionAtPosition(file, text.length - 1);
    expect(readFileSync(fileName, 'utf8').slice(0, textSpan.start)).toMatch(
      /XXH64[^/]*@example.*\*\/\s*export declare function $/s,
    );
  },
);
