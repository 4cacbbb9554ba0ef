// Maps keys of the previous keyspace to keys of the current one, and back. Entries are paired by
// name. A key that the current keyspace can make always counts as current, never as old.
import { KeyError, unlessRejected } from '../../errors.js';
import {
  convertParameters,
  type Entry,
  entriesOf,
  entryOf,
  explain,
  type Selection,
  select,
  withOwnHashes,
} from '../../template/internal.js';
import type { KeyspaceTree } from '../tree.js';

function checkPartners(old: Entry, entry: Entry): void {
  const [was, is] = [old, entry].map(({ parameters }) => `(${[...parameters].sort().join(', ')})`);
  const rehashed = entry.parameters.find(
    (name) => old.fieldType(name)?.hash !== entry.fieldType(name)?.hash,
  );
  if (was !== is || rehashed !== undefined) {
    const change = was === is ? `hashes ${rehashed} in another way` : `takes ${is}, not ${was}`;
    const problem = `The old keys of ${entry.name} cannot be carried over: it now ${change}.`;
    const fix = 'To leave them behind, give the entry another name in the previous keyspace.';
    throw new KeyError('INVALID_ARGUMENT', `${problem} ${fix}`);
  }
  const looksAlike = old.compiled.literals.join('%') === entry.compiled.literals.join('%');
  if (looksAlike && old.compiled.text !== entry.compiled.text) {
    const problem = `The old and new keys of ${entry.name} differ only in the order of their values.`;
    throw new KeyError('AMBIGUOUS_KEY', `${problem} Give the new keyspace a prefix of its own.`);
  }
}

/** One glob that matches all that these globs match. They may hold only text, escapes and `*`. */
function coveringGlob(globs: readonly string[]): string {
  if (globs.length === 1) return globs[0];
  let common = '';
  for (const [token] of (globs[0] ?? '').matchAll(/\\?[\s\S]/gu)) {
    if (!globs.every((glob) => glob.startsWith(token, common.length))) break;
    common += token;
  }
  return `${common}*`;
}

export class Versions {
  readonly #current: KeyspaceTree;
  readonly #previous: KeyspaceTree;
  /** Maps an old entry to the current entry of the same name, and that one to the old entry. */
  readonly #partners = new Map<Entry, Entry>();

  constructor(current: KeyspaceTree, previous: KeyspaceTree) {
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
      checkPartners(old, entry);
      this.#partners.set(old, entry).set(entry, old);
    }
  }

  get previousKeys(): object {
    return this.#previous.keys;
  }

  /** A glob that matches every old key. */
  get glob(): string {
    return select(this.#previous.keys).glob;
  }

  isOld(key: string): boolean {
    return explain(this.#previous.keys, key) !== undefined && !this.#isCurrent(key);
  }

  oldKeyOf(entry: Entry, parameters: unknown): string | undefined {
    const old = this.#partners.get(entry);
    const carried = old && convertParameters(entry, old, parameters);
    const key = carried && unlessRejected(() => old.build(carried));
    return key === undefined || this.#isCurrent(key) ? undefined : key;
  }

  /** The current key whose reads fall back to this old key. */
  newKeyOf(oldKey: string): string | undefined {
    const found = explain(this.#previous.keys, oldKey);
    const old = found?.entry;
    const entry = old && this.#partners.get(old);
    if (!entry) return undefined;
    const parameters = convertParameters(old, entry, withOwnHashes(old, found.parameters));
    if (!parameters || this.oldKeyOf(entry, parameters) !== oldKey) return undefined;
    return unlessRejected(() => entry.build(parameters));
  }

  /** Selects the old keys of `target` with these parameters, also those of dropped entries. */
  select(target: unknown, some: unknown): Selection {
    const name = this.#current.nameOf(target);
    const isBelow = (old: Entry): boolean =>
      !entryOf(target) && (target === this.#current.keys || old.name.startsWith(`${name}.`));
    const parts = [...this.#previous.templates].flatMap(([old, template]) => {
      if (old.name !== name && !isBelow(old)) return [];
      const from = this.#partners.get(old) ?? entriesOf(target)[0] ?? old;
      const parameters = convertParameters(from, old, some);
      return (parameters && unlessRejected(() => select(template, parameters))) ?? [];
    });
    return {
      glob: coveringGlob(parts.map(({ glob }) => glob)),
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
