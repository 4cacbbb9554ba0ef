import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { root } from '../support/examples.js';

const PROGRAM = `
import { field, identify, keyspace, scope, sortKey, template } from 'canonkey/template';
export const post = template('post:%by%:%id%', { fields: { id: field.int() } });
export const user = scope('user:%name%', { post, cart: 'cart' });
export const keys = keyspace({ user, plain: { page: 'page:%n%' } });
export const parts = [keys.user, keys.plain, keys.user.post] as const;
export const rows = keyspace({ user, own: template('%a%', { extra: 'refuse' }) }, { extra: 'ignore' });
export const rowParts = [rows.user, rows.user.post, rows.own] as const;
export const found = identify(keys, '');
export const event = sortKey('%org%#%n%', { fields: { n: field.desc(field.int()) } });
export const filtered = template('f:%tag%', { fields: { tag: field.optional(field.string()) } });
export const maybe = field.desc(field.optional(field.int()));
export const fields = field;
export const { int, optional } = field;
export const range = event.range();
export const column = event.column('mysql');
export const condition = event.keyCondition({ partition: { pk: 'a' }, sort: 'sk' });
`;

test('a package that emits declarations can export its keys with no annotation', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'canonkey-declarations-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const name of ['dist', 'package.json']) {
    cpSync(join(root, name), join(cwd, 'node_modules/canonkey', name), { recursive: true });
  }
  writeFileSync(join(cwd, 'keys.mts'), PROGRAM);
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  const flags = '--declaration --strict --module nodenext keys.mts'.split(' ');
  execFileSync(process.execPath, [tsc, ...flags], { cwd, stdio: 'inherit' });
  expect(readFileSync(join(cwd, 'keys.d.mts'), 'utf8')).not.toMatch(/\bany\b|node_modules/);
});
