// Runs a page of the docs. Its `ts` blocks, in order, are one program, which is type-checked
// against the built package and then run. A statement followed by `// => value` must give that
// value, and one followed by `// throws CODE` must throw a KeyError with that code.
import { execFile } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'), { recursive: true }).map(
    (name) => `docs/${name.replaceAll(sep, '/')}`,
  ),
].filter((page) => page.endsWith('.md'));

/** The pages with examples that `runner` runs. Each such page has exactly one runner. */
export function pagesAbout(runner) {
  return pages.filter((page) => blocksOf(page, 'ts').length > 0 && runnerOf(page) === runner);
}

/** A page whose file name starts with one of these needs a server. */
const SERVER_TOPICS = ['sql', 'redis', 'sort-keys'];

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const AT_THE_ROOT = [manifest.name, ...Object.keys(manifest.devDependencies)];
const IMPORTED_PACKAGE = /\b(?:from |import |import\()'(?!node:|\.)((?:@[^/']+\/)?[^/']+)/g;

/**
 * The suite that runs a page. A page about a server topic runs in that topic's suite. Any other page
 * runs in 'unit' if the root has every package that the page imports, and otherwise in 'recipes'.
 */
function runnerOf(page) {
  const topic = SERVER_TOPICS.find((name) => basename(page).startsWith(name));
  if (topic) return topic;
  const imports = [...blocksOf(page, 'ts').join('').matchAll(IMPORTED_PACKAGE)];
  return imports.every(([, name]) => AT_THE_ROOT.includes(name)) ? 'unit' : 'recipes';
}

const CLAIM = /^(.*?)\s*\/\/ (=>|throws) (.+)$/;
const indent = (line) => line.search(/\S/);

export function blocksOf(page, language) {
  const fence = new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\`$`, 'gms');
  return [...readFileSync(join(root, page), 'utf8').matchAll(fence)].map((match) => match[1]);
}

function takeStatement(lines) {
  let start = lines.length - 1;
  const depth = indent(lines[start]);
  while (indent(lines[start]) !== depth || /^\s*[)\]}.]/.test(lines[start])) start--;
  return lines.splice(start).join('\n').replace(/;$/, '');
}

export function withAssertions(source) {
  const lines = ["import $assert from 'node:assert/strict';"];
  for (const line of source.split('\n')) {
    const [, code = line, kind, claim] = CLAIM.exec(line) ?? [];
    if (!kind || code) lines.push(code);
    if (!kind) continue;
    const statement = takeStatement(lines);
    const error = `{ name: 'KeyError', code: '${claim}' }`;
    lines.push(
      kind === '=>'
        ? `$assert.deepEqual((${statement}) as unknown, ${claim});`
        : `await $assert.rejects(async () => ${statement}, ${error});`,
    );
  }
  return lines.join('\n');
}

async function node(args, options) {
  try {
    await promisify(execFile)(process.execPath, args, { timeout: 100_000, ...options });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** Type-checks and runs a program in `folder`, whose packages it may import. */
export async function runProgram(source, { folder = root, env = {} } = {}) {
  const cwd = mkdtempSync(join(folder, '.examples-'));
  try {
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(root, join(cwd, 'node_modules', 'canonkey'), 'junction');
    writeFileSync(join(cwd, 'page.mts'), withAssertions(source));
    const flags =
      '--ignoreConfig --strict --skipLibCheck --module nodenext --target es2023 --experimentalDecorators';
    const tsc = join(root, 'node_modules/typescript/bin/tsc');
    await node([tsc, ...flags.split(' '), '--types', 'node', 'page.mts'], { cwd });
    // Optimizing PGlite's WebAssembly takes seconds longer than it saves in an example.
    await node(['--liftoff-only', 'page.mjs'], { cwd, env: { ...process.env, ...env } });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export async function runExamples(page, options) {
  const blocks = blocksOf(page, 'ts');
  if (blocks.length === 0) throw new Error(`${page} has no examples`);
  await runProgram(blocks.join('\n'), options);
}
