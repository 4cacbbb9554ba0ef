import {
  field,
  identify,
  type Keyspace,
  keyspace,
  type SortKey,
  scope,
  sortKey,
  type Template,
  template,
} from 'canonkey/template';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';

const comment = template('posts:%postId%:comments:%id%', { fields: { id: field.int() } });
comment({ postId: 'a1', id: 7 });
comment({ postId: 1n, id: 7 });
// @ts-expect-error a parameter is missing
comment({ postId: 'a1' });
// @ts-expect-error all are missing
comment();
// @ts-expect-error a parameter is extra
comment({ postId: 'a1', id: 7, page: 1 });
const wider = { postId: 'a1', id: 7, page: 1 };
// @ts-expect-error a parameter is extra, in a variable
comment(wider);
// @ts-expect-error a parameter has the wrong type
comment({ postId: 'a1', id: '7' });
// @ts-expect-error null is no value
comment({ postId: null, id: 7 });
expectTypeOf(comment.parse('')).toEqualTypeOf<{ postId: string; id: number } | undefined>();

interface Ids {
  postId: string;
  id: number;
}
declare const rows: Ids[];
expectTypeOf(rows.map(comment)).toEqualTypeOf<string[]>();

comment.prefix();
comment.prefix({ postId: 'a1' });
// @ts-expect-error a gap
comment.prefix({ id: 7 });
comment.pattern({ id: 7 });
// @ts-expect-error no such parameter
comment.pattern({ page: 7 });

template('status')();
// @ts-expect-error it has no parameters
template('status')({ id: 1 });
// @ts-expect-error a field with no placeholder
template('%a%', { fields: { a: field.int(), b: field.int() } });
// @ts-expect-error a field that was not called
template('%a%', { fields: { a: field.int } });

declare const unknownSource: string;
template(unknownSource)({ anything: 1 });

const typed = template('%state%:%page%:%filter%', {
  fields: {
    state: field.oneOf(['draft', 'live']),
    page: z.number(),
    filter: field.token<{ q: string }>(),
  },
});
expectTypeOf(typed.parse('')).toEqualTypeOf<
  { state: 'draft' | 'live'; page: number; filter: { q: string } } | undefined
>();
// @ts-expect-error not one of the choices
typed({ state: 'gone', page: 1, filter: { q: '' } });

const keys = keyspace({
  status: 'status',
  school: scope(
    'school:%schoolId%',
    {
      self: '',
      plain: { year: 'year:%year%' },
      student: scope('student:%studentId%', {
        attendance: template('attendance:%date%', { fields: { date: field.day() } }),
      }),
    },
    { fields: { schoolId: field.int() } },
  ),
});
const { attendance } = keys.school.student;
attendance({ schoolId: 42, studentId: 1001, date: '2026-03-20' });
keys.school.plain.year({ schoolId: 42, year: 2026 });
// @ts-expect-error the outer scope's parameter is missing
attendance({ studentId: 1001, date: '2026-03-20' });
// @ts-expect-error the outer scope's field is an int
keys.school.self({ schoolId: '42' });
// @ts-expect-error another entry's parameter
keys.school.self({ schoolId: 42, year: 2026 });
// @ts-expect-error a gap
attendance.prefix({ schoolId: 42, date: '2026-03-20' });
// @ts-expect-error an entry that is a number
keyspace({ a: 1 });
expectTypeOf<keyof typeof keys.school>().toEqualTypeOf<'self' | 'plain' | 'student'>();
expectTypeOf(keyspace({ a: 'a:%b%' })).toEqualTypeOf<Keyspace<{ readonly a: 'a:%b%' }>>();

const found = identify(keys, '');
if (found?.name === 'school.plain.year' && !found.shortened) {
  expectTypeOf(found.parameters).toEqualTypeOf<{ schoolId: number; year: string }>();
}
expectTypeOf(identify(keys.school.student, '')?.name).toEqualTypeOf<
  'school.student.attendance' | undefined
>();

const event = sortKey('org#%org%#at#%at%#%n%', {
  fields: { at: field.desc(field.instant()), n: field.int() },
});
const at = new Date();
expectTypeOf(event).toEqualTypeOf<
  SortKey<['org', 'at', 'n'], { org: string; at: Date; n: number }>
>();
// @ts-expect-error a partial key
event({ org: 'a', at });
// @ts-expect-error a number with no declared field
event({ org: 1, at, n: 1 });
event.range();
event.range({}, { beginsWith: 'a' });
event.range({ org: 'a' }, { gte: at, lt: undefined });
event.between({ org: 'a', at }, { gt: 5 });
event.byLex({ org: 'a', at, n: 1 });
// @ts-expect-error the bounds are values of the next field
event.range({ org: 'a' }, { gte: 5 });
// @ts-expect-error a Date is not text
event.range({ org: 'a' }, { beginsWith: '2026' });
// @ts-expect-error a gap
event.range({ at }, { gt: 5 });
// @ts-expect-error no field is left
event.range({ org: 'a', at, n: 1 }, { gt: 5 });
// @ts-expect-error no such bound
event.range({ org: 'a' }, { ge: at });
expectTypeOf(
  event.keyCondition({ partition: { pk: 'a' }, sort: 'sk' }).ExpressionAttributeValues,
).toEqualTypeOf<Record<string, string>>();

expectTypeOf(event.column('mysql').toDriver('')).toEqualTypeOf<Uint8Array>();
expectTypeOf(event.column('postgres').range({ org: 'a' }, { gte: at }).lt).toEqualTypeOf<string>();
// @ts-expect-error a gap
event.column('mysql').range({ at });
// @ts-expect-error the values, in place of the key
event.column('mysql').toDriver({ org: 'a', at, n: 1 });

const tagged = sortKey`organisationId${'organisationId'}#investigationId${'investigationId'}#another#${'another'}#yeaBoi${'yeaBoi'}asdasd${'check'}`;
tagged.prefix({ organisationId: 'org123' });
tagged.range({ organisationId: 'org123' }, { beginsWith: 'a' });
// @ts-expect-error not a leading field
tagged.prefix({ investigationId: 'i' });
// @ts-expect-error a gap
tagged.prefix({ organisationId: 'o', another: 'a' });
// @ts-expect-error a partial key
tagged({ organisationId: 'o' });

export const annotated: Template<['id'], { id: number }> = template('user:%id%', {
  fields: { id: field.int() },
});
