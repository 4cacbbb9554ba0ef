// Runs the normalizers of docs/guides/recipes.md on more values than the page shows. The checks are added
// to the end of the page's program, so they test the code that readers copy.
import { fileURLToPath } from 'node:url';
import { test } from 'vitest';
import { blocksOf, runProgram } from '../../support/examples.js';

const folder = fileURLToPath(new URL('..', import.meta.url));

const CHECKS = `
import assert from 'node:assert/strict';
import * as bson from 'bson';
import { CompositeKey } from 'canonkey';
import { plainToInstance } from 'class-transformer';
import * as sequelize from 'sequelize';

/** Each value has a key of its own, and gets that key again when it is made again. */
function assertApart(normalize: (value: unknown) => unknown, make: () => unknown[]) {
  const [texts, again] = [make(), make()].map((all) => all.map((one) => canonicalize(normalize(one))));
  assert.deepEqual(again, texts);
  assert.deepEqual([...new Set(texts)], texts);
}

assertApart(tidySearch, () =>
  [{}, { tags: ['a'] }, { tags: ['a', 'a'] }, { author: 'a' }, { page: { size: '1' } }].map((query) =>
    plainToInstance(SearchDto, query),
  ),
);

assertApart(
  (where) => tidyFind({ where, transaction: new WeakMap(), logging: console.log }),
  () => [
    ...Object.entries(Op).flatMap(([name, op]) => [{ a: { [op]: 1 } }, { a: { [name]: 1 } }]),
    ...['a', col('a'), fn('a'), sequelize.literal('a'), sequelize.json('a')].map((a) => ({ a })),
    ...['text', 'int'].map((type) => ({ a: sequelize.cast('a', type) })),
    ...[Op.gt, Op.lt].map((op) => sequelize.where(col('a'), { [op]: 1 })),
    ...[sequelize.and, sequelize.or].map((join) => join({ a: 1 }, { b: 2 })),
    { a: { [Op.between]: [1, 2] } },
    { a: { [Op.between]: [2, 1] } },
  ],
);

assertApart(
  (a) => tidyQuery({ filter: { a } }),
  () => [
    ...[1, '1', 1n, 'AQ==', Uint8Array.of(1), hex, new ObjectId(hex), { $oid: hex }, /a/, null],
    ...[new bson.Int32(1), new bson.Double(1), new bson.Double(Number.NaN), new bson.Long(1)],
    ...['9007199254740992', '9007199254740993'].map((digits) => bson.Long.fromString(digits)),
    ...['1', '1.0'].map((digits) => new bson.Decimal128(digits)),
    ...[0, 128].map((subtype) => new bson.Binary(Uint8Array.of(1), subtype)),
    ...[new bson.UUID(hex + '00000000'), new bson.Timestamp({ t: 0, i: 1 })],
    ...[new bson.BSONRegExp('a', 'x'), new bson.MinKey(), new bson.MaxKey(), new bson.Code('1')],
  ],
);
assertApart(tidyQuery, () => [
  { filter: { size: { h: 1, w: 2 } } },
  { filter: { size: { w: 2, h: 1 } } },
  { sort: new Map().set('b', 1).set('0', 1) },
  { sort: new Map().set('0', 1).set('b', 1) },
]);
sameQuery({ filter: { a: { $in: [1, 2] }, b: 1 } }, { filter: { b: 1, a: { $in: [2, 1] } } }); // => true

assertApart(tidyState, () => [
  ...[1, '1', Immutable.List([1]), Immutable.Set([1]), '__proto__'].map((key) => Immutable.Map([[key, 0]])),
  ...[{ a: 1, b: 2 }, { b: 2, a: 1 }].map((members) => Immutable.OrderedMap(members)),
  ...[Immutable.Map(), Immutable.OrderedMap(), Immutable.Set(), Immutable.OrderedSet(), Immutable.List()],
]);
sameState(Immutable.List([Immutable.Set([1, 2])]), [new Set([2, 1])]); // => true

assertApart(zoned, () => [rome, lagos, rome.toUTC(), rome.plus(1), rome.toISO(), rome.toJSDate()]);
zoned(DateTime.invalid('no reason')); // throws UNSUPPORTED_VALUE

const days = Array.from({ length: 30 }, (_, day) => CompositeKey.from({ city: 'Rome', day }));
Immutable.Map(days.map((key, day) => [key, day])).get(CompositeKey.from({ day: 7, city: 'Rome' })); // => 7

const ids = Array.from({ length: 1000 }, (_, n) => uuid4(n));
new Set(ids.filter((id) => z.uuidv4().safeParse(id).success)).size; // => 1000

const scope = { user: 'ann' };
const cursor = sign(encode({ id: 1 }), scope);
verify(cursor, scope); // => encode({ id: 1 })
verify(encode({ id: 2 }) + '.' + cursor.split('.')[1], scope); // => undefined
for (const broken of ['', '.', cursor.split('.')[0], cursor + '.x', cursor.slice(0, -1), 'é' + cursor]) {
  assert.equal(verify(broken, scope), undefined);
}
`;

test("the recipes keep each library's different values apart", () =>
  runProgram([...blocksOf('docs/guides/recipes.md', 'ts'), CHECKS].join('\n'), { folder }));
