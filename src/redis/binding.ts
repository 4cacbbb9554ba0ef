import type { KeyError } from '../errors.js';
import type { Loads } from './cache/loads.js';
import type { Writes } from './cache/writes.js';
import type { Connection } from './client/connection.js';
import type { Versions } from './migrate/versions.js';
import type { KeyspaceTree } from './tree.js';
import type { KeyspaceEvent } from './types.js';

/** What all the methods of one bound keyspace share. */
export interface Binding {
  readonly connection: Connection;
  readonly tree: KeyspaceTree;
  /** This is set only if there is a previous keyspace. */
  readonly versions: Versions | undefined;
  readonly batchSize: number;
  readonly loads: Loads;
  readonly writes: Writes;
  /** The user's listeners, wrapped so that they never throw. */
  readonly onError: ((error: KeyError) => void) | undefined;
  readonly onEvent: ((event: KeyspaceEvent) => void) | undefined;
}
