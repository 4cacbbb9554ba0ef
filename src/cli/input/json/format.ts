// The JSON input format: JSON Lines, documents, one array of records, or tokens for `decode`.
import { isInputError } from '../../../errors.js';
import { misuse, type TextPlace } from '../../failure.js';
import type { InputSource, TextReader } from '../format.js';
import { type FramingClues, RecordFinder } from './framing.js';
import { locate } from './locate.js';
import { roundingFinder } from './parser.js';
import { jsonRecordReader } from './record.js';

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
  const readRecord = jsonRecordReader(job);
  const findRounding = roundingFinder(job);
  let hasBegun = false;
  let hasWarned = false;

  function takeValid(text: string, start: TextPlace): void {
    const record = readRecord(text);
    const rounding = hasWarned ? undefined : findRounding(record, text);
    if (rounding) sink.warn(locate(rounding, text, start));
    hasWarned ||= rounding !== undefined;
    sink.take(record);
  }

  function take(text: string, start: TextPlace): boolean {
    if (!hasBegun) sink.begin('json');
    hasBegun = true;
    let problem = decoder.findBadBytes(text, start);
    try {
      if (!problem) takeValid(text, start);
    } catch (error) {
      if (!isInputError(error)) throw error;
      problem = locate(error, text, start);
    }
    if (problem) sink.reject(problem);
    return !problem;
  }

  return new RecordFinder(cluesFor(source), {
    take,
    reject: (problem) => sink.reject(problem),
    keepGoing: job.keepGoing,
  });
}
