import { testDuckdb } from './duckdb.suite.js';

testDuckdb('@duckdb/node-api', /^v2\./);
