const BRANCHES = 12;
const DEPTH = 5;
const ENTRIES_PER_SCOPE = 5;

const upTo = (count) => [...Array(count).keys()];

function scopeSource(branch, level) {
  const entries = upTo(ENTRIES_PER_SCOPE).map((n) =>
    n % 2 === 0
      ? `e${n}: 'e${n}:%id${branch}%'`
      : `e${n}: template('e${n}:%id${branch}%', { fields: { id${branch}: field.int() } })`,
  );
  if (level + 1 < DEPTH) entries.push(`inner: ${scopeSource(branch, level + 1)}`);
  return `scope('s${branch}:%p${branch}_${level}%', { ${entries.join(', ')} })`;
}

function callsSource(branch, level) {
  const path = `keys.b${branch}${'.inner'.repeat(level)}`;
  const outer = upTo(level + 1).map((each) => `p${branch}_${each}: 'a'`);
  return upTo(ENTRIES_PER_SCOPE).map((n) => `${path}.e${n}({ ${outer}, id${branch}: 1 })`);
}

/** A TypeScript program that defines 300 entries, five scopes deep, and calls each of them. */
export const largeKeyspaceProgram = `
import { field, identify, keyspace, scope, template } from 'canonkey/template';
const keys = keyspace({ ${upTo(BRANCHES).map((n) => `b${n}: ${scopeSource(n, 0)}`)} });
const made = [${upTo(BRANCHES).flatMap((n) => upTo(DEPTH).flatMap((level) => callsSource(n, level)))}];
new Set(made.map((key) => identify(keys, key)?.name)).size; // => 300
// @ts-expect-error the outermost parameter is missing
() => keys.b0.inner.inner.inner.inner.e0({ p0_1: 1, p0_2: 1, p0_3: 1, p0_4: 1, id0: 1 });
`;
