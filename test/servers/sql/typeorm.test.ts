import { column } from 'canonkey/sql';
import { DataSource, EntitySchema, Equal, In, IsNull, Not } from 'typeorm';
import { describe, expect, onTestFinished, test } from 'vitest';
import { newName } from '../../sql/suite/database.js';
import { a, b, c, FORMS, readBack } from './orms.js';
import { describeDatabases } from './servers.js';

async function open(server, schemas) {
  const source = new DataSource({
    ...(server.dialect === 'sqlite'
      ? {
          type: 'better-sqlite3',
          database: ':memory:',
          prepareDatabase: (db) => db.defaultSafeIntegers(),
        }
      : { type: server.dialect, url: server.url }),
    entities: schemas.map((schema) => new EntitySchema(schema)),
  });
  await source.initialize();
  onTestFinished(() => source.destroy());
  return source;
}

/** Parents whose primary key is a key, and children that each refer to one. */
async function openFamily(server, col, transformer) {
  const [, type, length] = /^(\w+)(?:\((\d+)\))?/.exec(col.type);
  const k = { type, length, transformer };
  const [parent, child] = [newName(), newName()];
  const source = await open(server, [
    {
      name: parent,
      columns: { k: { ...k, primary: true }, n: { type: 'text' } },
      relations: { children: { type: 'one-to-many', target: child, inverseSide: 'parent' } },
    },
    {
      name: child,
      columns: { id: { type: 'varchar', primary: true }, parentKey: { ...k, nullable: true } },
      relations: {
        parent: { type: 'many-to-one', target: parent, joinColumn: { name: 'parentKey' } },
      },
    },
  ]);
  await source.synchronize();
  return { parents: source.getRepository(parent), children: source.getRepository(child) };
}

function columnTests(server, form) {
  const col = column(server.dialect, form);
  const read = (key) => readBack(form, key);

  test('is a TypeORM transformer', async () => {
    const name = newName();
    const k = { type: /^\w+/.exec(col.type)[0], transformer: col };
    const columns = {
      k: { ...k, primary: true },
      other: { ...k, nullable: true },
      n: { type: 'text' },
    };
    const source = await open(server, [{ name, columns }]);
    await source.query(
      `CREATE TABLE ${name} (k ${col.type} PRIMARY KEY, other ${col.type}, n text)`,
    );
    const repository = source.getRepository(name);

    await repository.insert([
      { k: a, n: 'a' },
      { k: { k: 'aaG' }, other: null, n: 'b' },
    ]);
    await repository.save({ k: read(c), other: a, n: 'c' });
    const names = async (where) =>
      (await repository.find({ where, order: { n: 'ASC' } })).map((row) => row.n).join('');
    expect(await names({ k: b })).toBe('b');
    expect(await names({ k: Equal(b) })).toBe('b');
    expect(await names({ k: Not(In([a, b])) })).toBe('c');
    expect(await names({ other: IsNull() })).toBe('ab');
    // TypeORM replaces an operator's values in place, so its second use transforms them again.
    const reused = { k: In([a, c]) };
    expect([await names(reused), await names(reused)]).toEqual(['ac', 'ac']);
    // TypeORM 0.3 passes the operator itself.
    expect(col.to(Not(In([a]))).value).toEqual([col.toDriver(a)]);

    const loaded = await repository.findOneByOrFail({ k: c });
    expect(loaded).toEqual({ k: read(c), other: read(a), n: 'c' });
    await repository.save({ ...loaded, other: b });
    expect(await names({ other: b })).toBe('c');
    await repository.update({ k: c }, { other: c });
    expect(await names({ other: c })).toBe('c');
    await repository.update({ k: c }, { other: b });
    await repository.upsert({ k: a, n: 'd' }, ['k']);
    await repository.delete({ k: In([b]) });
    expect([await names({}), await names({ other: b })]).toEqual(['cd', 'c']);
  });

  test.each(['join', 'query'])('is a primary key that relations load by %s', async (strategy) => {
    // As in the docs, the entity holds a string or a bigint, and never the key object.
    const asText = { token: (key) => key.encode(), json: (key) => key.canonical }[form];
    const from = (stored) => (stored === null ? null : asText(col.from(stored)));
    const held = asText ?? read;
    const { parents, children } = await openFamily(
      server,
      col,
      asText ? { to: col.to, from } : col,
    );
    const loading = (relation) => ({
      relations: { [relation]: true },
      relationLoadStrategy: strategy,
    });
    const load = () => children.findOneOrFail({ where: { id: 'x' }, ...loading('parent') });

    await parents.save([a, b, c].map((key) => ({ k: held(key), n: 'new' })));
    await parents.save({ k: held(a), n: 'saved' });
    await parents.update({ k: held(b) }, { n: 'updated' });
    await children.save({ id: 'x', parent: await parents.findOneByOrFail({ k: held(a) }) });
    expect((await load()).parent).toEqual({ k: held(a), n: 'saved' });
    await children.update({ id: 'x' }, { parent: { k: held(b) } });
    expect((await load()).parent).toEqual({ k: held(b), n: 'updated' });
    await children.save({ id: 'x', parent: { k: held(c) } });
    expect((await load()).parent).toEqual({ k: held(c), n: 'new' });
    await children.update({ id: 'x' }, { parentKey: held(a) });
    const first = await parents.findOneOrFail({ where: { k: held(a) }, ...loading('children') });
    expect(first.children).toEqual([{ id: 'x', parentKey: held(a) }]);
    await parents.remove(await parents.findOneByOrFail({ k: held(c) }));
    expect(await parents.count()).toBe(2);
  });
}

describeDatabases((server) => {
  describe.each(FORMS)('a %s column', (form) => columnTests(server, form));

  if (server.dialect !== 'postgres') return;
  test('as the docs warn, an update of a relation to a key object clears the relation', async () => {
    const col = column('postgres', 'token');
    const { parents, children } = await openFamily(server, col, col);
    await parents.insert([a, b].map((k) => ({ k, n: '' })));
    await children.insert({ id: 'x', parent: { k: a } });
    expect(await children.find()).toEqual([{ id: 'x', parentKey: a }]);
    await children.update({ id: 'x' }, { parent: { k: b } });
    expect(await children.find()).toEqual([{ id: 'x', parentKey: null }]);
  });
});
