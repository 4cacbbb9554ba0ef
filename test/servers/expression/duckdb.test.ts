import { testDuckdb } from './duckdb.js';

testDuckdb('@duckdb/node-api', /^v2\./);
