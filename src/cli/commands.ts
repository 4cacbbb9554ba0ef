// What each command makes of one record.
import { isPlainObject, type Members } from '../canonical/members.js';
import { addMember, parseJson, parseValue } from '../canonical/read/json.js';
import { sha256Hex, sha256ToUuid } from '../codec/sha256.js';
import { KeySet } from '../collections/key-set.js';
import { fromDotnet } from '../compat/dotnet.js';
import { describe, KeyError, unlessRefused } from '../errors.js';
import { canonicalize, decode, digest, digestInt64, encode } from '../key/functions.js';
import type { Job } from './arguments.js';
import { piecesOf } from './input/json/scanner.js';

/** The line to print for a record, if any. */
export type Convert = (record: string) => string | undefined;

const isDotnet = (token: string): boolean => unlessRefused(() => fromDotnet(token)) !== undefined;

function readOwnToken(token: string): unknown {
  try {
    return decode(token);
  } catch (error) {
    // The library's own mends for these two name its functions.
    const refusal = (fault: string) => new KeyError('INVALID_TOKEN', `${describe(token)} ${fault}`);
    if (/^[{[]/.test(token)) throw refusal('is JSON, not a token. To make its token, use encode.');
    if (isDotnet(token)) throw refusal('is not canonical. If .NET wrote it, pass --dotnet.');
    throw error;
  }
}

function readerFor({ command, dotnet }: Job): (record: string) => unknown {
  if (command !== 'decode') return parseValue;
  return (record) => {
    // Tokens stand in quotes in a JSON array and in many exports of a table.
    const token = record.startsWith('"') ? (parseJson(record) as string) : record;
    return dotnet ? fromDotnet(token).toObject() : readOwnToken(token);
  };
}

function pick(record: unknown, names: readonly string[]): Members {
  if (!isPlainObject(record)) {
    const message = `With --fields, each record must be an object, got ${describe(record)}.`;
    throw new KeyError('INVALID_ARGUMENT', message);
  }
  const fields: Members = {};
  for (const name of names) {
    if (!Object.hasOwn(record, name)) {
      const mend = 'Give it one, null if need be, or take the name out of --fields.';
      throw new KeyError('MISSING_FIELD', `The record has no field ${describe(name)}. ${mend}`);
    }
    addMember(fields, name, record[name]);
  }
  return fields;
}

function onOneLine(record: string): string {
  return record.includes('\n') ? Array.from(piecesOf(record), ([piece]) => piece).join('') : record;
}

function writerFor({ command, int64 }: Job): (key: unknown, record: string) => string | undefined {
  switch (command) {
    case 'encode':
      return encode;
    case 'decode':
    case 'canonical':
      return canonicalize;
    case 'digest':
      return int64 ? (key) => String(digestInt64(key)) : digest;
    case 'uuid':
      return (key) => sha256ToUuid(sha256Hex(canonicalize(key)));
    case 'dedupe': {
      const seen = new KeySet();
      return (key, record) => (seen.size < seen.add(key).size ? onOneLine(record) : undefined);
    }
  }
}

export function converterFor(job: Job): Convert {
  const { fields } = job;
  const read = readerFor(job);
  const write = writerFor(job);
  return (record) => write(fields ? pick(read(record), fields) : read(record), record);
}
