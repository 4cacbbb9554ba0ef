// The declared types of a built package, as text that has no comments and no names of inner files.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseSync } from 'rolldown/utils';

/** The members of a syntax node that hold the name of another declaration. */
const REFERENCES = ['typeName', 'exprName', 'expression', 'superClass'];

const fileOf = (from, source) => join(dirname(from), source.value.replace(/\.js$/, '.d.ts'));

/** A declaration file: its own declarations, the names that it takes from others, and its exports. */
function readModule(file) {
  const text = readFileSync(file, 'utf8');
  const { program, comments, errors } = parseSync(file, text);
  if (errors.length > 0) throw new Error(`${file}: ${errors[0].message}`);
  const module = { file, text, comments, own: [], links: new Map(), exported: new Set() };
  for (const statement of program.body) {
    const { type, source, specifiers = [] } = statement;
    const isExport = type.startsWith('Export');
    if (type === 'ExportAllDeclaration') {
      module.links.set(statement.exported.name, [fileOf(file, source), '*']);
      module.exported.add(statement.exported.name);
    }
    for (const { local, imported, exported = local } of specifiers) {
      if (source) module.links.set(exported.name, [fileOf(file, source), (imported ?? local).name]);
      if (isExport) module.exported.add(exported.name);
    }
    const node = isExport ? statement.declaration : statement;
    const name = (node?.id ?? node?.declarations?.[0].id)?.name;
    if (name) module.own.push({ name, node });
    if (name && isExport) module.exported.add(name);
  }
  return module;
}

function textOf({ text, comments }, { start, end }) {
  let bare = text.slice(start, end);
  for (const comment of comments.filter((c) => c.start > start && c.end < end).reverse()) {
    bare = bare.slice(0, comment.start - start) + bare.slice(comment.end - start);
  }
  return bare
    .replace(/^declare |import\([^)]*\)\./g, '')
    .replace(/\s*\n/g, '\n')
    .trim();
}

/** The `[file, name]` of each declaration that `node` mentions. */
function* referencesIn(node, file) {
  if (typeof node !== 'object' || node === null) return;
  if (node.type === 'TSImportType') yield [fileOf(file, node.source), node.qualifier.name];
  for (const [member, child] of Object.entries(node)) {
    const isName = REFERENCES.includes(member) || (member === 'key' && node.computed);
    if (isName && child) yield [file, (child.left ?? child).name];
    yield* referencesIn(child, file);
  }
}

/**
 * For each entry's declaration file, the text of each of its exports. `inner` has the types that
 * those mention and that no entry exports, because a change to one changes what users can write.
 */
export function declaredTypes(entryFiles) {
  const modules = new Map();
  const moduleOf = (file) => modules.get(file) ?? modules.set(file, readModule(file)).get(file);
  const shown = new Set();
  const mentioned = [];

  /** The declarations of a name. A function has one for each overload, and their order matters. */
  function show(file, name, isExport) {
    const module = moduleOf(file);
    if (name === '*') return exportsOf(file).join('\n').replace(/^/gm, '    ');
    const link = module.links.get(name);
    if (link?.[1] === '*') return `namespace ${name} {\n${show(...link)}\n}`;
    if (link) return show(...link, isExport);
    const nodes = module.own.filter((own) => own.name === name).map(({ node }) => node);
    const fresh = nodes.filter((node) => isExport || !shown.has(node));
    for (const node of fresh) {
      shown.add(node);
      mentioned.push(...referencesIn(node, file));
    }
    return fresh.map((node) => textOf(module, node)).join('\n');
  }

  function exportsOf(file) {
    return [...moduleOf(file).exported].sort().map((name) => show(file, name, true));
  }

  const entries = entryFiles.map(exportsOf);
  const inner = new Set();
  // The loop also visits what `show` appends.
  for (const [file, name] of mentioned) inner.add(show(file, name, false));
  inner.delete('');
  return { entries, inner: [...inner].sort() };
}
