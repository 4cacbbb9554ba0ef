// The pages that need no server, but import a package that the root does not have.
import { fileURLToPath } from 'node:url';
import { test } from 'vitest';
import { pagesAbout, runExamples } from '../../support/examples.js';

const folder = fileURLToPath(new URL('..', import.meta.url));

test.each(pagesAbout('recipes'))('the examples of %s compile and give what they say', (page) =>
  runExamples(page, { folder }),
);
