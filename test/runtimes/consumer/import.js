import * as entries from './entries.js';
import { startReport } from './report.js';

// The Hermes command line has `print`, and no console.
const log = typeof console === 'undefined' ? print : console.log;

startReport(entries)().then(log, (error) => log(error.stack));
