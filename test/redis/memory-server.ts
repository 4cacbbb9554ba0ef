// A stand-in for Redis, so that `npm test` needs no server. It knows only what the cache and the scans
// send, and its keys never expire. test/servers/redis has the same subjects on real servers.

const quoted = (char) => `\\u{${char.codePointAt(0).toString(16)}}`;

function globToRegExp(glob) {
  const source = glob.replace(/\\(.)|./gsu, (char, escaped) =>
    char === '*' ? '.*' : char === '?' ? '.' : quoted(escaped ?? char),
  );
  return new RegExp(`^${source}$`, 'su');
}

/** `data` maps each key to `{ value, ttl }`. `client` answers at once, and looks like node-redis. */
export function memoryServer() {
  const data = new Map();
  // A cursor is a place in here, so that deleting keys does not make a scan skip others.
  const everStored = new Set();
  const commands = {
    info: () => 'run_id:1',
    get: (key) => data.get(key)?.value ?? null,
    exists: (key) => Number(data.has(key)),
    unlink: (...keys) => keys.filter((key) => data.delete(key)).length,
    set(key, value, ...flags) {
      const [, nx, seconds] = /^(nx ?)?(?:ex ([1-9]\d*))?$/.exec(flags.join(' '));
      if (nx && data.has(key)) return null;
      data.set(key, { value, ttl: seconds && Number(seconds) });
      everStored.add(key);
      return 'OK';
    },
    scan(cursor, _match, glob, _count, count) {
      const end = Number(cursor) + Number(count);
      const pattern = globToRegExp(glob);
      const page = [...everStored].slice(Number(cursor), end);
      const hits = page.filter((key) => data.has(key) && pattern.test(key));
      return [end < everStored.size ? `${end}` : '0', hits.map((key) => Buffer.from(key))];
    },
    // The cache has one script, which deletes a key if it holds a value.
    eval: (_script, _count, key, value) => (commands.get(key) === value ? commands.unlink(key) : 0),
  };
  const run = ([name, ...words]) => commands[name](...words);
  return {
    data,
    run,
    client: { sendCommand: async (words) => run(words), withTypeMapping() {} },
    fill(keys) {
      for (const key of keys) commands.set(key, 'x');
    },
    stored: () => [...data.keys()].sort(),
  };
}
