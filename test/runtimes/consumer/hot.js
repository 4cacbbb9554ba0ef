// Makes the same keys until V8 has optimised the code, and compares them with the first round's.
import { CompositeKey, decode, encode } from 'canonkey';
import { fromDotnet, toDotnet } from 'canonkey/compat';
import { column } from 'canonkey/sql';

const ROUNDS = 30_000;
const records = ['café', 'café '.repeat(40)].map((s) => ({ s }));
const json = column('mysql', 'json');

function formsOf(record) {
  const key = CompositeKey.from(record);
  // This overwrites the key's bytes, so its forms have to write them again.
  encode(0);
  const token = key.encode();
  const again = fromDotnet(toDotnet(record)).canonical;
  return [
    token,
    key.digest(),
    key.sha256(),
    encode(record),
    decode(token).s,
    again,
    json.toDriver(key).join(),
  ].join();
}

const first = records.map(formsOf);
const wrong = new Set();
let bufferWentWrong = false;
const bytes = Buffer.alloc(8);
const writeE = () => bytes.utf8Write('é', 0, 8);
for (let round = 0; round < ROUNDS; round++) {
  bufferWentWrong ||= writeE() !== 2;
  records.map(formsOf).forEach((forms, i) => {
    if (forms !== first[i]) wrong.add(forms);
  });
}
console.log(JSON.stringify({ bufferWentWrong, wrong: [...wrong] }));
