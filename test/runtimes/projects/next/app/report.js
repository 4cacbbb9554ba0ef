import * as entries from '../consumer/entries.js';
import { startReport } from '../consumer/report.js';

export const GET = async () => new Response(await startReport(entries)());
