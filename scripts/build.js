// Builds dist/. docs/support.md says which tool loads which build.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const read = (path) => readFileSync(path, 'utf8');
const { exports, dependencies } = JSON.parse(read('package.json'));
/** Such as `index` and `sql/index`. */
const entries = Object.keys(exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => posix.join(path, 'index'));

/** The folders of the packages whose code is copied into dist/. */
const inlined = new Set();

function write(path, text) {
  mkdirSync(posix.dirname(path), { recursive: true });
  writeFileSync(path, text);
}

const sourcesOf = (names) => Object.fromEntries(names.map((name) => [name, `src/${name}.ts`]));

async function bundle(input, options, output) {
  const result = await build({
    input,
    platform: 'neutral',
    resolve: { mainFields: ['module', 'main'] },
    preserveEntrySignatures: 'strict',
    // Otherwise an import whose constant was inlined stays behind, and esbuild warns of it.
    treeshake: { moduleSideEffects: (id) => /[\\/]cli[\\/]|^node:/.test(id) },
    // A user's bundler may turn a constant into a variable, which is slower than a literal.
    optimization: { inlineConst: { mode: 'all', pass: 2 } },
    ...options,
    output: {
      // V8 treats a top-level `const` as a constant, and a `var` not.
      topLevelVar: false,
      minifyInternalExports: false,
      // The declaration files hold the doc comments.
      comments: { jsdoc: false },
      ...output,
    },
  });
  const chunks = result.output.filter(({ type }) => type === 'chunk');
  for (const [id, { renderedLength }] of chunks.flatMap(({ modules }) => Object.entries(modules))) {
    const [folder] = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/')) ?? [];
    if (folder && renderedLength > 0) inlined.add(folder);
  }
  return chunks;
}

/** One set of declarations serves both module systems, so their classes are the same types. */
function buildDeclarations() {
  const typescript = createRequire(import.meta.url).resolve('typescript/package.json');
  const args = [join(typescript, '../bin/tsc'), '--emitDeclarationOnly', '--outDir', 'dist/cjs'];
  if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exit(1);
  rmSync('dist/cjs/cli', { recursive: true });
}

/** A file for each module, because bundlers drop unused files more reliably than unused code. */
function buildModules() {
  const external = Object.keys(dependencies).map((name) => new RegExp(`^${name}(/|$)`));
  const output = { format: 'esm', dir: 'dist', preserveModules: true };
  return bundle(sourcesOf(entries), { external }, output);
}

/** Stand-ins for large parts that few calls need. Each loads the real one on its first call. */
const LATE_MODULES = {
  'xxhash-wasm': "export default () => require('xxhash-wasm')();",
  '@noble/hashes/sha2.js':
    "export const sha256 = { create: () => require('./sha256.js').sha256.create() };",
  './normalizer/normalizer.js':
    "export const normalizer = (options) => require('../normalizer/normalizer.js').normalizer(options);",
};

/** A copy of the one hash that is used, because Metro would bundle all of the package's file. */
const PORTABLE_SHA256 = '\0portable-sha256';

const lateLoading = {
  name: 'late-loading',
  resolveId(id, importer) {
    if (id === PORTABLE_SHA256) return id;
    if (importer === PORTABLE_SHA256) return null;
    if (importer?.startsWith('\0late:')) return { id, external: true };
    return Object.hasOwn(LATE_MODULES, id) ? `\0late:${id}` : null;
  },
  load(id) {
    if (id === PORTABLE_SHA256) return "export { sha256 } from '@noble/hashes/sha2.js';";
    return id.startsWith('\0late:') ? LATE_MODULES[id.slice('\0late:'.length)] : null;
  },
};

const GETTER =
  /^Object\.defineProperty\(exports, ["'](\S+)["'], \{[^}]*return (\S+);\s*\}\s*\}\);/gm;
const FIXED_NAME = /^(?:const|function\*?|async function\*?|var(?= \S+ = class)) ([\w$]+)/gm;

/** A shared file exports through getters, which take time to compile. Only a `let` needs one. */
const plainExports = {
  name: 'plain-exports',
  generateBundle(_, files) {
    for (const file of Object.values(files)) {
      const fixed = [...file.code.matchAll(FIXED_NAME)].map(([, name]) => name);
      file.code = file.code.replace(GETTER, (getter, name, local) =>
        fixed.includes(local) ? `exports.${name} = ${local};` : getter,
      );
    }
  },
};

/** Node reads and compiles a file of only ASCII faster. */
const onlyAscii = {
  name: 'only-ascii',
  generateBundle(_, files) {
    const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
    for (const file of Object.values(files))
      file.code = file.code.replace(/[\x80-\uffff]/g, escaped);
  },
};

const COMMON_JS = { format: 'cjs', dir: 'dist/cjs', strict: true, esModule: true, comments: false };
const MINI = 'mini/index';

/**
 * A few large files, because opening a file costs more than reading its code. They are not
 * minified, so that a stack trace or a debugger shows the names of the source with no source map.
 */
function buildCommonJs() {
  write('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n');
  const names = [...entries.filter((name) => name !== MINI), 'normalizer/normalizer'];
  const groups = [
    { name: 'core', test: /src[\\/]index\.ts$/, priority: 2 },
    { name: 'template', test: /src[\\/]template[\\/]/, priority: 1 },
  ];
  return bundle(
    { ...sourcesOf(names), 'shared/sha256': PORTABLE_SHA256 },
    { plugins: [lateLoading, plainExports, onlyAscii] },
    { ...COMMON_JS, chunkFileNames: 'shared/[name].js', codeSplitting: { groups } },
  );
}

/** Metro drops no unused code, so this entry has its own copy of the few parts that it shares. */
function buildMiniCommonJs() {
  return bundle(sourcesOf([MINI]), { plugins: [onlyAscii] }, COMMON_JS);
}

/** What Node imports is the CommonJS build, so that `import` and `require` share one copy. */
function writeWrappers({ name, exports: names }) {
  const target = posix.relative(posix.dirname(name), `cjs/${name}.js`).replace(/^(?!\.)/, './');
  write(`dist/${name}.d.ts`, `export * from '${target}';\n`);
  write(
    `dist/${name}.node.js`,
    `import entry from '${target}';\nexport const { ${names.join(', ')} } = entry;\n`,
  );
}

/** The command has its own copy of the library, so that it starts from few files. */
function buildCommand() {
  const output = { format: 'esm', dir: 'dist', chunkFileNames: 'cli/[name].js' };
  return bundle(sourcesOf(['cli/main']), { platform: 'node', external: ['xxhash-wasm'] }, output);
}

function writeLicences() {
  const notices = [...inlined].sort().map((folder) => {
    const { name, version } = JSON.parse(read(`${folder}/package.json`));
    return `${name} ${version}\n\n${read(`${folder}/LICENSE`).trim()}\n`;
  });
  write('dist/THIRD-PARTY-LICENSES.txt', notices.join('\n---\n\n'));
}

rmSync('dist', { recursive: true, force: true });
buildDeclarations();
const [modules] = await Promise.all([
  buildModules(),
  buildCommonJs(),
  buildMiniCommonJs(),
  buildCommand(),
]);
for (const chunk of modules) if (entries.includes(chunk.name)) writeWrappers(chunk);
writeLicences();
