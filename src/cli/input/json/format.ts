// The JSON input format: JSON Lines, documents, one array of records, or tokens for `decode`.
import { isInputError } from '../../../errors.js';
import { BadInput, misuse, type TextPlace } from '../../failure.js';
import type { InputSource, TextReader } from '../format.js';
import { type FramingClues, RecordFinder } from './framing.js';
import { locate } from './locate.js';
import { JsonRecordReader } from './record.js';

function cluesFor({ job: { command, fields, framing }, file, isTyped }: InputSource): FramingClues {
  if (framing || isTyped) return { framing: framing ?? 'lines' };
  // An array has no fields and is not a token, so it can only be the list of the records.
  if (fields || command === 'decode' || /\.json$/i.test(file)) return { loneArray: 'array' };
  return /\.(jsonl|ndjson)$/i.test(file) ? { loneArray: 'lines' } : {};
}

export function openReader(source: InputSource): TextReader {
  const { job, decoder, sink } = source;
  if (job.nullText !== undefined)
    throw misuse('--null is for CSV. If the input is CSV, pass --csv.');
  const reader = new JsonRecordReader(job);
  let hasBegun = false;

  function take(text: string, start: TextPlace): boolean {
    if (!hasBegun) sink.begin('json');
    hasBegun = true;
    let problem = decoder.findBadBytes(text, start);
    try {
      if (!problem)
        sink.take(reader.read(text, (warning) => sink.warn(locate(warning, text, start))));
    } catch (error) {
      if (!isInputError(error)) throw error;
      problem = locate(error, text, start);
    }
    if (problem) sink.reject(problem);
    return !problem;
  }

  const finder = new RecordFinder(cluesFor(source), {
    take,
    reject: (problem) => sink.reject(problem),
    keepGoing: job.keepGoing,
  });
  return {
    push: (text) => finder.push(text),
    end() {
      finder.end();
      for (const warning of reader.finalWarnings()) sink.warn(new BadInput(warning, { line: 1 }));
    },
  };
}
