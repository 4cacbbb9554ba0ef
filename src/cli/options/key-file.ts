// Reads the declaration in the file that --key names.
import { readFileSync } from 'node:fs';
import { isPlainObject } from '../../canonical/members.js';
import { parseJson } from '../../canonical/read/json.js';
import { type DeclaredField, readDeclaration } from '../../declaration/declaration.js';
import { isInputError, KeyError } from '../../errors.js';
import { defineKey } from '../../key/definition/define-key.js';
import { BadInput, FIRST_PLACE, misuse, systemCause, withPlace } from '../failure.js';
import { InputDecoder } from '../input/encodings.js';
import { locate } from '../input/json/locate.js';

const NO_DECLARATION =
  'Expected a JSON object that gives each field a type, such as {"id":"int","day":"day"}. A definition by types has one in its member fields.';

function readText(file: string): string {
  const decoder = new InputDecoder();
  const text = decoder.push(readFileSync(file)).text + decoder.end().text;
  const place = decoder.findBadBytes(text, FIRST_PLACE)?.place;
  if (place) throw new BadInput('The bytes here are not valid. Save the file as UTF-8.', place);
  return text.replace(/\r\n?/g, '\n');
}

function readFields(text: string, readsRows: boolean): DeclaredField[] {
  try {
    const declaration = text.trim() === '' ? undefined : parseJson(text);
    if (!isPlainObject(declaration) || Object.keys(declaration).length === 0) {
      throw new KeyError('INVALID_ARGUMENT', NO_DECLARATION);
    }
    // A definition also refuses a declaration in which one name of a row could mean two fields.
    return readDeclaration(readsRows ? defineKey(declaration as never) : declaration);
  } catch (error) {
    throw isInputError(error) ? locate(error, text, FIRST_PLACE) : error;
  }
}

/** `readsRows` is false for the command `sql`, which reads a field only from its column. */
export function readKeyFile(file: string, readsRows: boolean): DeclaredField[] {
  try {
    return readFields(readText(file), readsRows);
  } catch (error) {
    if (error instanceof BadInput) throw misuse(withPlace(`--key ${file}`, error));
    const cause = systemCause(error);
    if (cause === undefined) throw error;
    const fix = 'The option takes the path of a JSON file. To name columns, use --fields.';
    throw misuse(`Cannot read --key ${file}: ${cause}. ${fix}`);
  }
}
