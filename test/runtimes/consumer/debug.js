// Stops in a debugger while the package writes a key, and prints the names that it shows there.
import { Session } from 'node:inspector';

const { canonicalize } = await import(process.argv[2]);
const seen = { stack: '', functions: [], variables: [] };
const session = new Session();
session.connect();
session.on('Debugger.paused', ({ params: { callFrames } }) => {
  // The first frame and the last are this file's.
  for (const { functionName, scopeChain } of callFrames.slice(1, -1)) {
    if (functionName) seen.functions.push(functionName);
    const { objectId } = scopeChain.find(({ type }) => type === 'local').object;
    session.post('Runtime.getProperties', { objectId }, (_, { result }) => {
      seen.variables.push(...result.map(({ name }) => name));
    });
  }
});
session.post('Debugger.enable');

Error.stackTraceLimit = 100;
canonicalize({
  get a() {
    seen.stack = new Error().stack;
    // biome-ignore lint/suspicious/noDebugger: this is where the debugger stops.
    debugger;
    return 1;
  },
});
console.log(JSON.stringify(seen));
