// Runs a command on one input without starting a process, so that a test can choose the chunks.

import { commandFor } from '../../src/cli/commands.js';
import { BadInput } from '../../src/cli/failure.js';
import * as csv from '../../src/cli/input/csv/format.js';
import { InputDecoder } from '../../src/cli/input/encodings.js';
import * as json from '../../src/cli/input/json/format.js';
import { readArguments } from '../../src/cli/options/arguments.js';

/** Gives `reader` the text of `bytes`, which come in chunks of these sizes in turn. */
export function feed(reader, decoder, bytes, sizes) {
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const end = at + sizes[turn % sizes.length];
    reader.push(decoder.push(bytes.subarray(at, end)));
    at = end;
  }
  reader.push(decoder.end());
  reader.end();
}

/**
 * The output's `lines`, the `problems`, each as "line:column: message", and whether the last of them
 * ended the command.
 */
function readWith(format, args, input, sizes = [65_536], file = '-') {
  const job = readArguments(args);
  const lines = [];
  const command = commandFor(job, (line) => lines.push(String(line)));
  const problems = [];
  const note = ({ place, message }) =>
    problems.push(`${Object.values(place).join(':')}: ${message}`);
  const sink = {
    begin: (_, header) => header && (job.append || job.command === 'dedupe') && lines.push(header),
    take: (record) => command.take(record),
    warn: note,
    reject(problem) {
      if (!job.keepGoing) throw problem;
      note(problem);
    },
  };
  const decoder = new InputDecoder(job.encoding);
  try {
    const reader = format.openReader({
      job,
      file,
      isTyped: false,
      decoder,
      sink,
      spellings: new Map(),
    });
    feed(reader, decoder, Buffer.from(input), sizes);
  } catch (error) {
    if (!(error instanceof BadInput)) throw error;
    note(error);
    return { lines, problems, hasStopped: true };
  } finally {
    command.finish();
  }
  return { lines, problems, hasStopped: false };
}

const printedBy = ({ lines, problems }) => ({ lines, problems });

export const runCsv = (...args) => readWith(csv, ...args);
export const readCsv = (...args) => printedBy(runCsv(...args));
export const readJson = (...args) => printedBy(readWith(json, ...args));
