import { testDuckdb } from './duckdb.js';

testDuckdb('duckdb-oldest', /^v1\.2\./);
