import { afterAll, beforeAll } from 'vitest';
import { harness } from '../../sql/expression/harness.js';
import { run } from '../start/process.js';

/** The harness of one session, which `connect` opens before the tests. */
export function useSession(dialect, connect) {
  const held = {};
  beforeAll(async () => {
    held.session = await connect();
  });
  afterAll(() => held.session?.close());
  return { ...harness(dialect, (sql, params) => held.session.query(sql, params)), held };
}

/** Runs a program that reads `input`. */
export function pipeInto(program, args, input) {
  const running = run(program, args);
  running.child.stdin.end(input);
  return running;
}
