import type { Connection } from './client.js';
import type { KeyspaceTree } from './tree.js';
import type { Versions } from './versions.js';

/** What all the methods of one bound keyspace share. */
export interface Binding {
  readonly connection: Connection;
  readonly tree: KeyspaceTree;
  /** Only while there is a previous keyspace. */
  readonly versions: Versions | undefined;
  readonly batchSize: number;
  /** The loads under way, by key. One that is taken out of here does not store its value. */
  readonly loads: Map<string, Promise<string | undefined>>;
}
