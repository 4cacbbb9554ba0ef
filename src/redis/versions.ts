// Which key of the previous keyspace stands for which key of the current one. Entries pair up by
// name. A key that the current keyspace can make is always its own, never an old key.
import { KeyError, unlessRefused } from '../errors.js';
import {
  type Entry,
  entriesOf,
  entryOf,
  explain,
  type Rule,
  readTexts,
  type Selection,
  select,
  type Values,
  writeSome,
} from '../template/internal.js';
import type { Tree } from './tree.js';

const ruleOf = (entry: Entry, name: string): Rule | undefined =>
  entry.layout.slots.find((slot) => slot.name === name)?.rule;

const hashOf = (rule: Rule | undefined): string | undefined =>
  rule?.kind === 'digest' || rule?.kind === 'sha256' ? rule.kind : undefined;

function checkPair(old: Entry, entry: Entry): void {
  const [was, is] = [old, entry].map(({ parameters }) => `(${[...parameters].sort().join(', ')})`);
  const rehashed = entry.parameters.find(
    (name) => hashOf(ruleOf(old, name)) !== hashOf(ruleOf(entry, name)),
  );
  if (was !== is || rehashed !== undefined) {
    const change = was === is ? `hashes ${rehashed} in another way` : `takes ${is}, not ${was}`;
    const problem = `The old keys of ${entry.name} cannot be carried over: it now ${change}.`;
    const mend = 'To leave them behind, give the entry another name in the previous keyspace.';
    throw new KeyError('INVALID_ARGUMENT', `${problem} ${mend}`);
  }
  const looksAlike = old.layout.literals.join('%') === entry.layout.literals.join('%');
  if (looksAlike && old.layout.text !== entry.layout.text) {
    const problem = `The old and new keys of ${entry.name} differ only in the order of their values.`;
    throw new KeyError('AMBIGUOUS_KEY', `${problem} Give the new keyspace a prefix of its own.`);
  }
}

/**
 * The same parameters as `to` takes them, whose fields may differ: `7` for `'7'`, or a Date for its
 * text. They go through the text of `from`, so that all the ways to spell one key give one result.
 */
function carry(from: Entry, to: Entry, parameters: unknown): Values | undefined {
  const values = unlessRefused(() => readTexts(from.layout, writeSome(from.layout, parameters)));
  if (!values) return undefined;
  const pairs: [string, unknown][] = [];
  for (const [name, value] of Object.entries(values)) {
    const target = ruleOf(to, name);
    const text = unlessRefused(() => ruleOf(from, name)?.write(value, name));
    if (!target || text === undefined) return undefined;
    const number = `${Number(text)}` === text ? Number(text) : undefined;
    const taken = [value, target.read(text), number].find(
      (each) => each !== undefined && unlessRefused(() => target.write(each, name)) !== undefined,
    );
    if (taken === undefined) return undefined;
    pairs.push([name, taken]);
  }
  return Object.fromEntries(pairs);
}

/** A glob that matches what any of these does, which hold only text, escapes and `*`. */
function cover(globs: readonly string[]): string {
  if (globs.length === 1) return globs[0];
  let common = '';
  for (const [token] of (globs.at(0) ?? '').matchAll(/\\?[\s\S]/gu)) {
    if (!globs.every((glob) => glob.startsWith(token, common.length))) break;
    common += token;
  }
  return `${common}*`;
}

export class Versions {
  readonly #current: Tree;
  readonly #previous: Tree;
  /** In both directions. */
  readonly #partners = new Map<Entry, Entry>();

  constructor(current: Tree, previous: Tree) {
    if (current.keys === previous.keys) {
      const message = 'previous is the bound keyspace itself. Pass the one before it, or none.';
      throw new KeyError('INVALID_ARGUMENT', message);
    }
    this.#current = current;
    this.#previous = previous;
    const byName = new Map(entriesOf(current.keys).map((entry) => [entry.name, entry]));
    for (const old of entriesOf(previous.keys)) {
      const entry = byName.get(old.name);
      if (!entry) continue;
      checkPair(old, entry);
      this.#partners.set(old, entry).set(entry, old);
    }
  }

  /** Matches every old key. */
  get glob(): string {
    return select(this.#previous.keys).glob;
  }

  isOld(key: string): boolean {
    return explain(this.#previous.keys, key) !== undefined && !this.#isCurrent(key);
  }

  oldKeyOf(entry: Entry, parameters: unknown): string | undefined {
    const old = this.#partners.get(entry);
    const carried = old && carry(entry, old, parameters);
    const key = carried && unlessRefused(() => old.build(carried));
    return key === undefined || this.#isCurrent(key) ? undefined : key;
  }

  /** The key whose reads fall back to this one. */
  newKeyOf(oldKey: string): string | undefined {
    const found = explain(this.#previous.keys, oldKey);
    const entry = found?.entry && this.#partners.get(found.entry);
    const parameters = found?.entry && entry && carry(found.entry, entry, found.parameters);
    if (!entry || !parameters || this.oldKeyOf(entry, parameters) !== oldKey) return undefined;
    return unlessRefused(() => entry.build(parameters));
  }

  /** The old keys at the place of `target` with these parameters, those of dropped entries too. */
  select(target: unknown, some: unknown): Selection {
    const name = this.#current.nameOf(target);
    const isBelow = (old: Entry): boolean =>
      !entryOf(target) && (target === this.#current.keys || old.name.startsWith(`${name}.`));
    const parts = [...this.#previous.templates].flatMap(([old, template]) => {
      if (old.name !== name && !isBelow(old)) return [];
      const from = this.#partners.get(old) ?? entriesOf(target).at(0) ?? old;
      const parameters = carry(from, old, some);
      return (parameters && unlessRefused(() => select(template, parameters))) ?? [];
    });
    return {
      glob: cover(parts.map(({ glob }) => glob)),
      keys: parts.every(({ keys }) => keys)
        ? parts.flatMap(({ keys = [] }) => keys).filter((key) => !this.#isCurrent(key))
        : undefined,
      test: (key) => {
        const verdicts = parts.map((part) => part.test(key));
        if (verdicts.every((each) => each === 'outside') || this.#isCurrent(key)) return 'outside';
        return verdicts.includes('inside') ? 'inside' : 'unknown';
      },
    };
  }

  #isCurrent(key: string): boolean {
    return explain(this.#current.keys, key) !== undefined;
  }
}
