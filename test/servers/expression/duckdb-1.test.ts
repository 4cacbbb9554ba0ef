import { testDuckdb } from './duckdb.suite.js';

testDuckdb('duckdb-1', /^v1\.5\./);
