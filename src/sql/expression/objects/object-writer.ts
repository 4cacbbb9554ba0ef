import type { Engine, Guarded } from '../engine.js';

/** Where an object is written. */
interface Place {
  /** The levels of brackets around the object: 0 if it is the whole key, and 1 if it is a field. */
  readonly depth: number;
  /** The quoted schema of the stored function, if the user named one. */
  readonly schema: string | undefined;
}

/**
 * Writes a column of pairs that is not NULL, as an engine's `values` do for other types. Each
 * engine that can do so has a file in this folder, and index.ts lists them.
 */
export type ObjectWriter = (engine: Engine, column: string, place: Place) => Guarded;
