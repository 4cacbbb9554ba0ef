import { isObject, isPlainObject, type Members } from '../../canonical/members.js';
import { isDefinition } from '../../declaration/definition-mark.js';
import { invalidArgument, isInputError, KeyError, reasonOf, withPathPrefix } from '../../errors.js';
import type { CompositeKey } from '../../key/composite-key.js';
import { checkIterable } from '../../options.js';
import { type Difference, differencesOf } from './differences.js';
import { readStoredKey, type StoredKey } from './stored-key.js';

/** What `defineKey` returns. */
interface Definition {
  from(row: never): CompositeKey;
  decode(token: string): CompositeKey;
}

const OTHER_HASH: Difference = {
  subject: 'The hash differs',
  example: "a hash does not show which field differs. Select the form 'json' to see that.",
};

/** The stored key is no part of the row, so a definition that refuses extra members may ignore it. */
function keyOf(definition: Definition, row: unknown, stored: unknown): CompositeKey {
  try {
    return definition.from(row as never);
  } catch (error) {
    const isStored =
      isInputError(error) && error.code === 'UNEXPECTED_FIELD' && error.path?.[0] === stored;
    if (!isStored || !isPlainObject(row)) throw error;
    const { [stored as string]: _, ...rest } = row;
    return definition.from(rest as never);
  }
}

function compare(makeKey: () => CompositeKey, { form, text }: StoredKey): Difference[] {
  try {
    const key = makeKey();
    if (form !== 'canonical') return key[form]() === text ? [] : [OTHER_HASH];
    return key.canonical === text ? [] : differencesOf(key.canonical, text);
  } catch (error) {
    if (!isInputError(error)) throw error;
    const [name] = error.path ?? [];
    const part = name === undefined ? 'The row' : `The field ${JSON.stringify(name)}`;
    return [{ subject: `${part} is refused`, example: reasonOf(error) }];
  }
}

const countRows = (count: number) => `${count} row${count === 1 ? '' : 's'}`;

/**
 * Compares the definition's key of each row with the key that the database has, and returns the count
 * of rows. If any differ, it throws `KEY_MISMATCH`, which says in which fields. `stored` is the member
 * of a row that has the database's key, or a function that gives it, as `json`, `token`, `uuid` or `sha256`.
 *
 * @example
 * const Sale = defineKey({ id: 'bigint' }, { extra: 'ignore' });
 * checkKeys(Sale, [{ id: '7', k: '{"id":{"$:bigint":"7"}}' }], 'k'); // => 1
 */
export function checkKeys<Row>(
  definition: Definition,
  rows: Iterable<Row>,
  stored: string | ((row: Row) => unknown),
): number {
  if (!isDefinition(definition))
    throw invalidArgument('definition', 'what defineKey returns', definition);
  if (typeof stored !== 'string' && typeof stored !== 'function') {
    throw invalidArgument('stored', "a member's name or a function", stored);
  }
  const lines = new Map<string, { count: number; first: string }>();
  let total = 0;
  let wrong = 0;
  for (const row of checkIterable('rows', rows)) {
    const index = total++;
    const given =
      typeof stored === 'function'
        ? stored(row)
        : isObject(row)
          ? (row as Members)[stored]
          : undefined;
    const storedKey = withPathPrefix([index], () => readStoredKey(given));
    const differences = compare(() => keyOf(definition, row, stored), storedKey);
    if (differences.length > 0) wrong++;
    for (const { subject, example } of differences) {
      const line = lines.get(subject) ?? { count: 0, first: `At index ${index}: ${example}` };
      line.count++;
      lines.set(subject, line);
    }
  }
  if (total === 0)
    throw new KeyError(
      'INVALID_ARGUMENT',
      'There are no rows to check. Select some that the table really has.',
    );
  if (wrong === 0) return total;
  const report = Array.from(
    lines,
    ([subject, { count, first }]) => `- ${subject} in ${countRows(count)}. ${first}`,
  );
  const summary = `The program does not have the database's key in ${wrong} of ${countRows(total)}.`;
  throw new KeyError('KEY_MISMATCH', [summary, ...report].join('\n'));
}
