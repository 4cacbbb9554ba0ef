// Reads the tokens that `decode` is given, in any input format.
import { fromDotnet } from '../compat/dotnet.js';
import { describe, KeyError, unlessRejected } from '../errors.js';
import { decode } from '../key/functions.js';

/** The library's messages for these cases name its functions. A user of the command needs options. */
function explainToken(token: string): string | undefined {
  if (/^[{[]/.test(token)) return 'is JSON, not a token. To make its token, use encode.';
  if (/\w[,;\t|]\w/.test(token)) {
    return 'is not one token. If the input is CSV, pass --csv and name the column with --fields.';
  }
  const isDotnet = unlessRejected(() => fromDotnet(token)) !== undefined;
  return isDotnet ? 'is not canonical. If .NET wrote it, pass --dotnet.' : undefined;
}

export function valueInToken(token: string, isDotnet: boolean): unknown {
  if (isDotnet) return fromDotnet(token).toObject();
  try {
    return decode(token);
  } catch (error) {
    const problem = explainToken(token);
    throw problem ? new KeyError('INVALID_TOKEN', `${describe(token)} ${problem}`) : error;
  }
}
