import { test } from 'vitest';
import { runProgram } from '../../support/examples.js';
import { largeKeyspaceProgram } from './large-keyspace.js';

// bench/template.bench.js times the type check.
test('300 entries, five scopes deep, keep their types and give 300 keys', () =>
  runProgram(largeKeyspaceProgram));
