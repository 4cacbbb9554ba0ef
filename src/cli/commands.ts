// What each command prints for one record.
import { newMembers, setMember } from '../canonical/members.js';
import { KeySet } from '../collections/key-set.js';
import { defineKey } from '../key/definition/define-key.js';
import { canonicalize, digest, digestInt64, encode, sha256, uuid } from '../key/functions.js';
import type { InputRecord } from './input/format.js';
import type { Job } from './job.js';
import { isFull, memoryCheck, OutOfMemory } from './memory.js';

/** Returns the line to print for a record, or `undefined` to print nothing. */
export type Command = (record: InputRecord) => string | undefined;

function keyOfRecord({ names, value }: InputRecord): unknown {
  if (!names) return value;
  const key = newMembers();
  for (let i = 0; i < names.length; i++) setMember(key, names[i], (value as unknown[])[i]);
  return key;
}

const pairsOfRecord = ({ value }: InputRecord) => (value as unknown[])[0];
const hasOptional = ({ fields }: Job) => fields?.some(({ optional }) => optional) ?? false;

const FORMS = { encode, digest, digestInt64, sha256, uuid };

/** Where the records have named fields, a definition writes them: it sorts and escapes the names once. */
function formOfRecords(form: keyof typeof FORMS): (record: InputRecord) => string {
  let names: InputRecord['names'];
  let write: (key: never) => string | bigint = FORMS[form];
  return (record) => {
    if (record.names !== names) {
      names = record.names;
      write = (names ? defineKey(names, { extra: 'ignore' }) : FORMS)[form];
    }
    return String(write(keyOfRecord(record) as never));
  };
}

function resultFor(
  job: Job,
  form: keyof typeof FORMS | undefined,
): (record: InputRecord) => string {
  // A definition by names needs every one of its fields.
  if (form && !job.isPairs && !hasOptional(job)) return formOfRecords(form);
  const keyOf = job.isPairs ? pairsOfRecord : keyOfRecord;
  const write = form ? FORMS[form] : canonicalize;
  return (record) => String(write(keyOf(record) as never));
}

function firstOfEachKey(job: Job): Command {
  // All records have the same names, so their values alone tell them apart, and take less room.
  const seen = new KeySet();
  const checkMemory = memoryCheck();
  const mayLackValues = hasOptional(job);
  return (record) => {
    // An optional field is never null, so null can stand for its absence.
    const key = mayLackValues
      ? Array.from(record.value as unknown[], (value) => value ?? null)
      : record.value;
    const { size } = seen;
    try {
      if (seen.add(key).size === size) return undefined;
    } catch (error) {
      throw isFull(error, seen, key) ? new OutOfMemory(size) : error;
    }
    const line = record.echo();
    checkMemory(line.length, size);
    return line;
  };
}

export function commandFor(job: Job): Command {
  const { command, int64, append } = job;
  if (command === 'dedupe') return firstOfEachKey(job);
  const isText = command === 'canonical' || command === 'decode';
  const resultOf = resultFor(job, isText ? undefined : int64 ? 'digestInt64' : command);
  if (append === undefined) return resultOf;
  return (record) => record.echoWith(append, resultOf(record));
}
