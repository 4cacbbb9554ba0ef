import { expect, test } from 'vitest';
import { runProgram } from '../../support/examples.js';

const IMPORTS = "import { defineKey } from 'canonkey'; import { field } from 'canonkey/template';";

test.each([
  ["defineKey({ id: 'integer' })", /'"integer"' is not assignable to type '"bigint" \|/],
  [
    "defineKey({ id: 'integer' }, { extra: 'ignore' })",
    /'"integer"' is not assignable to type '"bigint" \|/,
  ],
  ["defineKey({ id: { type: 'int', optional: 'yes' } })", /'"yes"' is not assignable/],
  [
    "defineKey(['a'], { extra: 'ignored' })",
    /'"ignored"' is not assignable.*Did you mean '"ignore"'/,
  ],
  ['defineKey({ id: field.int() })', /'Field<number.*' is not assignable to type '"bigint" \|/],
])('the compiler names the mistake in %s', async (call, mistake) => {
  await expect(runProgram(`${IMPORTS}\n${call};`)).rejects.toThrow(mistake);
});
