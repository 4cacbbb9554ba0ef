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

function firstOfEachKey(): Command {
  // All records have the same names, so their values alone tell them apart, and take less room.
  const seen = new KeySet();
  const checkMemory = memoryCheck();
  return (record) => {
    const { size } = seen;
    try {
      if (seen.add(record.value).size === size) return undefined;
    } catch (error) {
      throw isFull(error) ? new OutOfMemory(size) : error;
    }
    const line = record.echo();
    checkMemory(line.length, size);
    return line;
  };
}

export function commandFor({ command, int64, append }: Job): Command {
  if (command === 'dedupe') return firstOfEachKey();
  const resultOf =
    command === 'canonical' || command === 'decode'
      ? (record: InputRecord) => canonicalize(keyOfRecord(record))
      : formOfRecords(int64 ? 'digestInt64' : command);
  if (append === undefined) return resultOf;
  return (record) => record.echoWith(append, resultOf(record));
}
