// Recognises JSON and tokens in a file whose name says that it has another format.

import { isJsonText } from '../../../canonical/read/token.js';
import { BadInput, FIRST_PLACE, placeAfter } from '../../failure.js';
import type { InputSource } from '../format.js';

/** No header starts like an object or an array. */
const OPENING = /^\s*(\{\s*("|$)|\[\s*([["{]|(-?\d[\d.eE+-]*|true|false|null)\s*(,|$)|$))/;
/** This is how `{"` starts a token. The third character also depends on the first name. */
const TOKEN_OF_OBJECT = /^\s*"?ey[I-L][\w+/=-]*"?\s*$/;
const MAYBE_HEADER =
  'This file is read as one JSON value a line, with no header. If this line is a header, pass --csv. If the file is CSV with no header, pass --header-line 0. To hide this warning, pass --lines.';

/**
 * Whether an input that begins with `start` is JSON or tokens although its file name says
 * otherwise. A file named `.csv` often holds just one value a line, with no header. Strings and
 * numbers may also be one column under a header, so they get a warning.
 */
export function overridesFileName({ job, sink }: InputSource, start: string): boolean {
  const [first] = start.trimStart().split(/[\r\n]/, 1);
  if (first === '') return false;
  const needsNames = job.fields !== undefined || job.append !== undefined;
  if (job.command === 'decode' && (!needsNames || TOKEN_OF_OBJECT.test(first))) return true;
  if (OPENING.test(first)) return true;
  if (!isJsonText(first)) return false;
  if (/^[{[]/.test(first)) return true;
  if (needsNames || job.namedFields.length > 0 || job.nullText !== undefined) return false;
  const place = placeAfter(start.slice(0, start.indexOf(first)), FIRST_PLACE);
  sink.warn(new BadInput(MAYBE_HEADER, place));
  return true;
}
