import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, inject, test } from 'vitest';
import { root } from '../support/examples.js';
import { nodeBinary } from '../support/nodes.js';
import { bin, installInto, outputOf } from './tools.js';

const { folder, tarball, files } = inject('installed');
const PAIR = '{"seasonId":"45045054","matchId":"66724565"}';
const DIGEST = '100d969e4f7af112\n';
const commandIn = (project) => join(project, 'node_modules/.bin/canonkey');

test('the tarball holds the build, the manual and the vectors, and nothing stale or private', () => {
  const sourceOf = (file) => file.replace(/^dist(?:\/cjs)?(.*?)(\.node)?\.(js|d\.ts)$/, 'src$1.ts');
  const isBuilt = (file) =>
    file.startsWith('dist/') && /\.[jt]s$/.test(file) && existsSync(join(root, sourceOf(file)));
  const others = files.filter((file) => !isBuilt(file) && !/^(docs|dist\/cli)\//.test(file));
  const vectors = readdirSync(join(root, 'test/vectors')).filter((name) => name.endsWith('.json'));
  expect(others.toSorted()).toEqual([
    'CONTRIBUTING.md',
    'LICENSE',
    'README.md',
    'dist/THIRD-PARTY-LICENSES.txt',
    'dist/cjs/package.json',
    'dist/cjs/shared/core.js',
    'dist/cjs/shared/sha256.js',
    'dist/cjs/shared/template.js',
    'examples/canonkey.py',
    'package.json',
    ...vectors.map((name) => `test/vectors/${name}`).toSorted(),
  ]);
});

test('every link in the installed pages leads to an installed file and heading', () => {
  const installed = join(folder, 'node_modules/canonkey');
  const proseOf = (path) => readFileSync(path, 'utf8').replace(/^```.*?^```/gms, '');
  const anchorsOf = (path) =>
    [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = files
    .filter((file) => file.endsWith('.md'))
    .map((file) => join(installed, file))
    .flatMap((page) =>
      [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(
        ([, file, anchor]) => ({
          page,
          target: file ? join(dirname(page), file) : page,
          anchor,
        }),
      ),
    );
  const isBroken = ({ target, anchor }) =>
    !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  expect(links.length).toBeGreaterThan(50);
  expect(links.filter(isBroken)).toEqual([]);
});

test('every file of vectors that an installed page names is installed', () => {
  const named = files
    .filter((file) => file.startsWith('docs/'))
    .map((file) => readFileSync(join(folder, 'node_modules/canonkey', file), 'utf8'))
    .flatMap((text) => text.match(/test\/vectors\/[\w.-]+\w/g) ?? []);
  expect(named).not.toEqual([]);
  expect(named.filter((path) => !files.includes(path))).toEqual([]);
});

test.each(['canonkey', './node_modules/canonkey/dist/index.js'])(
  'a stack trace and a debugger show the names of the source inside %s',
  async (build) => {
    const { stdout } = await outputOf(folder, process.execPath, 'debug.js', build);
    const { stack, functions, variables } = JSON.parse(stdout);
    const words = new Set(
      readdirSync(join(root, 'src'), { recursive: true })
        .filter((name) => name.endsWith('.ts'))
        .flatMap((name) => readFileSync(join(root, 'src', name), 'utf8').match(/\w{2,}/g)),
    );
    expect(stack).toMatch(/at (\S+\.)?canonicalize .*node_modules\/canonkey\/dist/);
    expect(Math.min(functions.length, variables.length)).toBeGreaterThan(3);
    // The bundler adds `$1` to the second of two equal names. A minifier's names have one letter.
    const isMadeUp = (name) => !words.has(name.replace(/\$\d+$/, '')) && name !== 'i';
    expect([...functions, ...variables].filter(isMadeUp)).toEqual([]);
  },
);

test('the CommonJS build of canonkey/mini is one file, because Metro drops no unused code', () => {
  const code = readFileSync(join(folder, 'node_modules/canonkey/dist/cjs/mini/index.js'), 'utf8');
  expect(code).toContain('function queryKeyHash');
  expect(code).not.toMatch(/require\(|WebAssembly|\beval\(|\bFunction\(/);
});

test('the oldest Node that is tested is the one that `engines` names', async () => {
  const { engines } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const { stdout } = await outputOf(folder, nodeBinary('oldest'), '-p', 'process.versions.node');
  expect(engines.node).toBe(`>=${stdout.trim()}`);
});

test('publint has no complaint', async () => {
  const { stdout } = await outputOf(folder, bin('publint'), 'run', tarball, '--strict');
  expect(stdout).not.toMatch(/Errors|Warnings/);
});

test('the types of every entry resolve', async () => {
  const flags = ['--no-definitely-typed', '--format', 'ascii'];
  const { stdout } = await outputOf(folder, bin('attw'), tarball, ...flags);
  expect(stdout).toContain('"canonkey/template"');
});

describe('the installed command', () => {
  test('runs by its name and knows its version', async () => {
    const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
    const { stdout } = await outputOf(folder, commandIn(folder), '--version');
    expect(stdout).toBe(`${version}\n`);
  });

  test.each([
    ['the oldest Node', () => [nodeBinary('oldest')]],
    ['Node 21.0', () => [nodeBinary('21.0')]],
    ['a current Node', () => [nodeBinary('current')]],
    ['Bun', () => [bin('bun'), '--no-install']],
    ['Deno', () => [bin('deno'), 'run', '--cached-only', '-R']],
  ])('reads a pipe on %s', async (_, runtime) => {
    const main = 'node_modules/canonkey/dist/cli/main.js';
    const pipe = ['sh', '-c', `echo '${PAIR}' | "$@"`, 'sh'];
    const output = await outputOf(folder, ...pipe, ...runtime(), main, 'digest');
    expect(output).toEqual({ stdout: DIGEST, stderr: '' });
  });
});

test('installing from a git URL builds the package', { timeout: 600_000 }, async () => {
  const [repository, project] = ['repository', 'from-git'].map((name) => join(folder, name));
  const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  for (const file of (await outputOf(root, 'git', ...listing)).stdout.split('\0')) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(repository, file));
  }
  expect(existsSync(join(repository, 'dist'))).toBe(false);
  const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false'];
  for (const command of ['init', 'add .', 'commit -m snapshot']) {
    const args = [...settings.flatMap((setting) => ['-c', setting]), ...command.split(' ')];
    await outputOf(repository, 'git', ...args);
  }
  mkdirSync(project);
  await installInto(project, `git+${pathToFileURL(repository)}`);

  // The command is found by its path, so the tarball in the folder above cannot stand in.
  expect((await outputOf(project, commandIn(project), 'digest', PAIR)).stdout).toBe(DIGEST);
  const script = `console.log(require('canonkey').digest(${PAIR}), require.resolve('canonkey'))`;
  const { stdout } = await outputOf(project, process.execPath, '-e', script);
  expect(stdout).toMatch(new RegExp(`^${DIGEST.trim()} .*from-git`));
});
