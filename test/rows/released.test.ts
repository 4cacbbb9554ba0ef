import * as library from 'canonkey';
import { expect, test } from 'vitest';
import released from './released.json';
import { outcomes } from './released-cases.js';

test('rows get the keys, the codes and the paths that version 1.1.0 gave them', () => {
  expect(outcomes(library)).toEqual(released);
});
