import { testDuckdb } from './duckdb.suite.js';

testDuckdb('duckdb-oldest', /^v1\.2\./);
