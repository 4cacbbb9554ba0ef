#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Failure } from './failure.js';
import { readArguments } from './options/arguments.js';
import { ClosedPipe, print, printMessage } from './output.js';
import { runJob } from './run.js';

function version(): string {
  return JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version;
}

// A failed write is handled in its callback. Without a listener, Node would throw the error too.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

try {
  const request = readArguments(process.argv.slice(2));
  // The help and `sql` are loaded only here, so that the dialects do not slow the start of other commands.
  if (request === 'help') await print((await import('./options/help.js')).HELP);
  else if (request === 'version') await print(`${version()}\n`);
  else if (request.command !== 'sql') await runJob(request);
  else await (await import('./sql.js')).printExpression(request);
} catch (error) {
  if (error instanceof Failure) {
    await printMessage(error.message);
    process.exitCode = error.exitCode;
  } else if (!(error instanceof ClosedPipe)) {
    throw error;
  }
}
