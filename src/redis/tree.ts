import { invalidArgument, unlessRejected } from '../errors.js';
import { type Entry, entriesOf, entryOf } from '../template/internal.js';

/** A whole keyspace, with the dotted name of each scope and template. The root is named `''`. */
export class KeyspaceTree {
  readonly keys: object;
  readonly templates = new Map<Entry, object>();
  readonly #names = new Map<unknown, string>();

  constructor(argument: string, keys: unknown) {
    this.keys = keys as object;
    const isGroup = !entryOf(keys) && unlessRejected(() => entriesOf(keys)) !== undefined;
    if (isGroup) this.#visit(this.keys, []);
    const isWhole = [...this.templates].every(([{ name }, made]) => this.#names.get(made) === name);
    if (!isGroup || !isWhole) throw invalidArgument(argument, 'what keyspace() returns', keys);
  }

  #visit(member: object, path: readonly string[]): void {
    this.#names.set(member, path.join('.'));
    const entry = entryOf(member);
    if (entry) this.templates.set(entry, member);
    else for (const [name, inner] of Object.entries(member)) this.#visit(inner, [...path, name]);
  }

  nameOf(target: unknown): string {
    const name = this.#names.get(target);
    if (name !== undefined) return name;
    throw invalidArgument('The keys', 'the bound keyspace, or a scope or entry of it', target);
  }

  entry(template: unknown): Entry {
    const entry = entryOf(template);
    if (entry && this.templates.has(entry)) return entry;
    throw invalidArgument('The entry', 'a template of the bound keyspace, uncalled', template);
  }

  /** An object with a member for each entry, by its name. */
  byName<Value>(make: (entry: Entry) => Value): Record<string, Value> {
    return Object.fromEntries(entriesOf(this.keys).map((entry) => [entry.name, make(entry)]));
  }
}
