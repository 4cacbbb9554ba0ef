// Inputs that arrive in pieces, in several encodings.
import fc from 'fast-check';
import { InputDecoder } from '../../../src/cli/input/encodings.js';
import { RecordFinder } from '../../../src/cli/input/json/framing.js';
import { feed } from '../in-process.js';

export const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
};

export const chunkSizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 5 });

/** The texts and places of the JSON records in `bytes`, up to the first error. */
export function findRecords(bytes, sizes = [65_536]) {
  const records = [];
  const decoder = new InputDecoder();
  const take = (text, place) => {
    const problem = decoder.findBadBytes(text, place);
    if (problem) throw problem;
    return records.push({ text, ...place });
  };
  try {
    feed(new RecordFinder({}, { take }), decoder, bytes, sizes);
    return { records };
  } catch ({ message, place }) {
    return { records, fault: { message, ...place } };
  }
}
