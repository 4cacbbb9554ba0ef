// The programs that the server tests run, and where each is found.
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { basename, delimiter, dirname, join, resolve } from 'node:path';

/** Each build from conda-forge has a folder of its name in here. install.js installs them. */
export const PROGRAMS = resolve(process.env.CANONKEY_PROGRAMS || '/var/tmp/canonkey-programs');

const PATH = (process.env.PATH ?? '').split(delimiter);
const DEBIAN_POSTGRESQL = '/usr/lib/postgresql';

// Debian keeps PostgreSQL's programs off the PATH, in a folder for each major version.
function postgresqlFolders() {
  const versions = existsSync(DEBIAN_POSTGRESQL) ? readdirSync(DEBIAN_POSTGRESQL) : [];
  return versions.sort((a, b) => b - a).map((version) => join(DEBIAN_POSTGRESQL, version, 'bin'));
}

// `main` is the program by which a build is found: in its folder of PROGRAMS, and then in `folders`.
// A build of one version has no `folders`, because the program on the PATH may be of any version.
const KNOWN = [
  {
    name: 'postgresql',
    kind: 'postgres',
    main: 'postgres',
    debian: 'postgresql',
    folders: [...postgresqlFolders(), ...PATH],
  },
  { name: 'postgresql-18', kind: 'postgres', main: 'postgres', conda: ['postgresql=18'] },
  {
    name: 'mariadb',
    kind: 'mariadb',
    main: 'mariadbd',
    debian: 'mariadb-server',
    folders: ['/usr/sbin', ...PATH],
  },
  { name: 'mysql-8.4', kind: 'mysql', main: 'mysqld', conda: ['mysql-server=8.4'] },
  { name: 'mysql', kind: 'mysql', main: 'mysqld', conda: ['mysql-server'], folders: PATH },
  { name: 'redis', kind: 'redis', main: 'redis-server', debian: 'redis-server', folders: PATH },
  { name: 'redis-8', kind: 'redis', main: 'redis-server', conda: ['redis-server=8'] },
  { name: 'valkey', kind: 'redis', main: 'valkey-server', conda: ['valkey-server'], folders: PATH },
  {
    name: 'dotnet',
    kind: 'dotnet',
    main: 'dotnet',
    bin: 'lib/dotnet',
    conda: ['dotnet-sdk'],
    folders: PATH,
  },
  {
    name: 'spark',
    kind: 'spark',
    main: 'spark-submit',
    conda: ['pyspark', 'openjdk=17'],
    folders: PATH,
  },
  { name: 'trino', kind: 'trino', main: 'trino-server', conda: ['trino-server=434'] },
  { name: 'dbt', kind: 'dbt', main: 'dbt', conda: ['dbt-core=1.11'] },
  // For the runtime suite. test/nodes has the exact releases that it needs besides these.
  { name: 'node-22', kind: 'node', main: 'node', conda: ['nodejs=22'] },
  { name: 'node-24', kind: 'node', main: 'node', conda: ['nodejs=24'] },
];

// MariaDB installs a link named mysqld.
const isProgram = (path) =>
  existsSync(path) && !(basename(path) === 'mysqld' && realpathSync(path).endsWith('mariadbd'));

function locate({ name, kind, main, bin = 'bin', debian, conda, folders = [] }) {
  const home = join(PROGRAMS, name);
  const path = [join(home, bin), ...folders].map((folder) => join(folder, main)).find(isProgram);
  const install = debian
    ? `apt-get install ${debian}`
    : `micromamba create -y -p ${home} -c conda-forge ${conda.join(' ')}`;
  const problem = path ? undefined : `${name} was not found. Install it with: ${install}`;
  return {
    name,
    kind,
    conda,
    /** Why the build cannot run, or `undefined` if it can. */
    problem,
    /** The path of one of its programs, by default the main one. */
    program(wanted = main) {
      if (problem) throw new Error(problem);
      const near = [dirname(path), ...folders].map((folder) => join(folder, wanted));
      // Debian has some of MariaDB's programs in sbin, and the others in bin.
      return near.find(isProgram) ?? near[0];
    },
  };
}

/** Every build, found or not. The `kind` of a SQL server is its dialect. */
export const BUILDS = KNOWN.map(locate);

/** The build of that name. */
export function buildNamed(name) {
  const build = BUILDS.find((other) => other.name === name);
  if (build) return build;
  throw new Error(`No build is named ${name}. They are ${BUILDS.map((b) => b.name).join(', ')}.`);
}

/** The builds that CANONKEY_BUILDS names, with commas between them. By default, all. */
export const CHOSEN = process.env.CANONKEY_BUILDS
  ? process.env.CANONKEY_BUILDS.split(',').map(buildNamed)
  : BUILDS;

/** Whether a build's tests are skipped. In CI, those of a missing build run, and fail. */
export const isSkipped = (build) =>
  !CHOSEN.includes(build) || (build.problem !== undefined && process.env.CI !== 'true');

/** The builds of these kinds that are not skipped. */
export const buildsOf = (...kinds) =>
  BUILDS.filter((build) => kinds.includes(build.kind) && !isSkipped(build));
