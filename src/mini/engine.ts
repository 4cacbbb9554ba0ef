// The writer lets the engine spell numbers, control characters and dates. A bug there must not
// change a key, so the engine has to give known answers first.
import { KeyError } from './errors.js';

let works = false;

export function checkEngine(): void {
  works ||=
    JSON.stringify([0.1 + 0.2, 1e21, 5e-324, '\x1f', new Date(864e13).toISOString()]) ===
    '[0.30000000000000004,1e+21,5e-324,"\\u001f","+275760-09-13T00:00:00.000Z"]';
  if (!works) throw new KeyError('UNSUPPORTED_ENGINE');
}
