// What each command prints for one record.
import { newMembers, setMember } from '../canonical/members.js';
import { KeySet } from '../collections/key-set.js';
import { canonicalize, digest, digestInt64, encode, sha256, uuid } from '../key/functions.js';
import type { InputRecord } from './input/format.js';
import type { Job } from './job.js';

/** Returns the line to print for a record, or `undefined` to print nothing. */
export type Command = (record: InputRecord) => string | undefined;

function keyOfRecord({ names, value }: InputRecord): unknown {
  if (!names) return value;
  const key = newMembers();
  for (let i = 0; i < names.length; i++) setMember(key, names[i], (value as unknown[])[i]);
  return key;
}

const RESULTS = { encode, decode: canonicalize, canonical: canonicalize, digest, sha256, uuid };

export function commandFor({ command, int64, append }: Job): Command {
  if (command === 'dedupe') {
    // All records have the same names, so their values alone tell them apart, and take less room.
    const seen = new KeySet();
    return (record) => (seen.size < seen.add(record.value).size ? record.echo() : undefined);
  }
  const resultOf = int64 ? (key: unknown) => String(digestInt64(key)) : RESULTS[command];
  if (append === undefined) return (record) => resultOf(keyOfRecord(record));
  return (record) => record.echoWith(append, resultOf(keyOfRecord(record)));
}
