// Vitest turns each use of an imported name into a call of a getter on the module's object, and V8
// keeps that object as a hash table. A loop that compares characters with imported constants then
// takes several times as long. V8 gives an object its fast layout once a lookup has used it as a
// prototype, so each source file gets a few last lines that do that.
import { fileURLToPath } from 'node:url';

/** Vite writes a path with forward slashes on every system. */
const SOURCE = fileURLToPath(new URL('../../src/', import.meta.url)).replaceAll('\\', '/');

const USE_AS_PROTOTYPE = `{
  const child = Object.create(__vite_ssr_exports__);
  for (let i = 0; i < 20; i++) child.absent;
}`;

/** A Vite plugin that makes imports from the files of `src/` fast. */
export const fastImports = {
  name: 'fast-imports',
  // The lines before the addition keep their places, so the source map stays right.
  transform: (code, id) =>
    id.startsWith(SOURCE) ? { code: `${code}\n${USE_AS_PROTOTYPE}`, map: null } : null,
};
