// The engine under templates and sort keys. A key is split from left to right with no going back,
// and building rejects any value that the split would not give back. So different values have
// different keys, a prefix starts exactly its own keys, and parsing takes linear time.
import { invalidTemplate } from '../errors.js';
import type { DeclaredFieldType, FieldTypes } from '../fields/field-type.js';
import { firstCharacter } from '../spelling/escape.js';
import type { Marks, Spelling } from '../spelling/spelling.js';
import type { ParsedSource } from './source.js';

/** What differs between a template and a sort key. */
export interface KeyStyle {
  /** The type of a placeholder that has no declared field. */
  readonly undeclared: DeclaredFieldType;
  readonly hasHashTags: boolean;
  /** `following` is the literal that comes after the placeholder. */
  spellingOf(type: DeclaredFieldType, following: string): Spelling;
  marksOf(type: DeclaredFieldType): Marks | undefined;
}

/** A placeholder, with all that is needed to write and read its value. */
export interface Slot {
  readonly name: string;
  readonly type: DeclaredFieldType;
  readonly spelling: Spelling;
  /** It is set only if the field is optional. */
  readonly marks: Marks | undefined;
  /** The literal that follows. */
  readonly after: string;
  /**
   * The text at which the written value ends. It is `undefined` if the spelling finds the end, or
   * if only the end of the key shows it.
   */
  readonly stop: string | undefined;
  /** Whether `stop` is not escaped, so that a value could contain it. */
  readonly mayHoldStop: boolean;
  readonly inHashTag: boolean;
  /** The spelling's `kept`, if a string of those characters can be written with no other check. */
  readonly kept: Uint8Array | undefined;
}

/** A compiled template. */
export interface CompiledTemplate extends ParsedSource {
  /** The first literal. */
  readonly head: string;
  readonly slots: readonly Slot[];
}

/** The written text of each slot, or `undefined` where it is not known. */
export type SlotTexts = readonly (string | undefined)[];

export type ParameterValues = Record<string, unknown>;

export const isRaw = (slot: Pick<Slot, 'type'> | undefined): boolean =>
  typeof slot?.type.inTemplate === 'object';

/**
 * The indexes of the literals that hold the first `{` and the next `}`. The slots between them are
 * in the hash tag.
 */
export function hashTagLiterals(
  literals: readonly string[],
): [first: number, last: number] | undefined {
  const first = literals.findIndex((literal) => literal.includes('{'));
  if (first === -1) return undefined;
  const last = literals.findIndex(
    (literal, index) =>
      index >= first && literal.includes('}', index === first ? literal.indexOf('{') : 0),
  );
  return last === -1 ? undefined : [first, last];
}

export function compileTemplate(
  source: ParsedSource,
  types: FieldTypes,
  style: KeyStyle,
): CompiledTemplate {
  const { literals, names } = source;
  const tag = style.hasHashTags ? hashTagLiterals(literals) : undefined;
  const slots = names.map((name, index): Slot => {
    const type = types.get(name) ?? style.undeclared;
    const after = literals[index + 1];
    const isLast = index === names.length - 1;
    const spelling = style.spellingOf(type, after);
    if (isRaw({ type }) && !isLast) {
      const problem = `%${name}% is raw, so it must be the last placeholder.`;
      throw invalidTemplate(source.text, `${problem} Move it, or declare field.string().`);
    }
    if (after === '' && !isLast && !spelling.end) {
      const problem = `nothing shows where %${name}% ends and %${names[index + 1]}% starts.`;
      const fix = 'Put a literal between them, or declare a field of fixed width for the first.';
      throw invalidTemplate(source.text, `${problem} ${fix}`);
    }
    const first = firstCharacter(after);
    const isDelimited = first !== '' && spelling.reserved?.includes(first) === true;
    const mayHoldStop = !isDelimited && !isLast && !spelling.end;
    const inHashTag = tag !== undefined && index >= tag[0] && index < tag[1];
    const stop = isDelimited ? first : mayHoldStop ? after : undefined;
    const marks = style.marksOf(type);
    const kept = type.takesAnyString && !mayHoldStop && !marks?.value ? spelling.kept : undefined;
    return { name, type, spelling, marks, after, stop, mayHoldStop, inHashTag, kept };
  });
  return { ...source, head: literals[0], slots };
}
