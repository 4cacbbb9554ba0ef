import type { KeyErrorCode, Path } from '../errors.js';

/**
 * The one error that `canonkey/mini` throws. It has the name and the codes of the main entry's
 * `KeyError`, but it is another class.
 */
export class KeyError extends Error {
  override readonly name = 'KeyError';
  declare readonly code: KeyErrorCode;
  /** Where in the value the problem is, or `undefined` if it is not in a value. */
  declare readonly path: Path | undefined;

  constructor(code: KeyErrorCode, options?: { path?: Path; cause?: unknown }) {
    super(`${code}: canonkey gives the full advice.`, options);
    this.code = code;
    this.path = options?.path;
  }
}
