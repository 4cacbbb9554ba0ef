import { expect, test } from 'vitest';
import { pagesAbout, runExamples, runProgram, SERVER_TOPICS } from './support/examples.js';

const serverPages = SERVER_TOPICS.flatMap(pagesAbout);

test.each(pagesAbout('').filter((page) => !serverPages.includes(page)))(
  'the examples of %s compile and give what they say',
  (page) => runExamples(page),
);

test.each([
  ['a wrong value', '1 + 1; // => 3', /AssertionError/],
  ['a missing refusal', '1 + 1; // throws TOO_DEEP', /Missing expected rejection/],
  ['a type error', "const n: number = 'one';", /TS2322/],
])('an example with %s fails', async (_, source, message) => {
  await expect(runProgram(source)).rejects.toThrow(message);
});
