import { CompositeKey } from 'canonkey';
import { fromDotnet, keyDictionary, toDotnet } from 'canonkey/compat';
import { expectTypeOf } from 'vitest';

interface Match {
  id: string;
}
declare const match: Match;

expectTypeOf(fromDotnet('e30=').get('id')).toExtend<string | undefined>();
expectTypeOf(toDotnet(match)).toEqualTypeOf<string>();
toDotnet(CompositeKey.from(match));
toDotnet(fromDotnet('e30='));
toDotnet(CompositeKey.decode('e30'));
// @ts-expect-error Only strings.
toDotnet({ id: 1 });

const nullable = fromDotnet('e30=', { nulls: true });
expectTypeOf(nullable).toEqualTypeOf<CompositeKey<Record<string, string | null>>>();
expectTypeOf(['e30='].map(fromDotnet)).toEqualTypeOf<CompositeKey<Record<string, string>>[]>();
toDotnet({ id: null }, { nulls: true });
// @ts-expect-error Only with that option.
toDotnet({ id: null });

const keys = keyDictionary({ user: ['id', 'role'], all: [] });
expectTypeOf(keys.generateKey('user', { id: 1, role: undefined })).toEqualTypeOf<string>();
keys.generateKey('all', {});
// @ts-expect-error A parameter is missing.
keys.generateKey('user', { id: 1 });
// @ts-expect-error A parameter is unexpected.
keys.generateKey('all', { id: 1 });
// @ts-expect-error An object has no text of its own.
keys.generateKey('user', { id: {}, role: null });
// @ts-expect-error There is no such prefix.
keys.generateKey('post', {});
