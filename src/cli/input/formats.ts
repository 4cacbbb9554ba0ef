// The list of input formats, and the choice of one for an input.
import type { InputFormat, InputReader, InputSource } from './format.js';
import * as json from './json/format.js';
import { overridesFileName } from './json/recognize.js';

/**
 * The formats other than JSON, which is the default. Each is chosen by `--name` or by the file's
 * name. It is loaded on first use, so that its parser does not slow the start of other commands.
 */
const FORMATS: readonly { name: string; files: RegExp; load(): Promise<InputFormat> }[] = [
  { name: 'csv', files: /\.[ct]sv$/i, load: () => import('./csv/format.js') },
];

export const FORMAT_FLAGS = FORMATS.map(({ name }) => name);

/** Opens a reader for an input whose text begins with `start`. */
export async function openInput(source: InputSource, start: string): Promise<InputReader> {
  const { job, file } = source;
  const chosen = FORMATS.find(({ name, files }) =>
    job.format ? name === job.format : files.test(file) && !overridesFileName(source, start),
  );
  return (chosen ? await chosen.load() : json).openReader(source);
}
