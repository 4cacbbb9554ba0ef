import { testDuckdb } from './duckdb.js';

testDuckdb('duckdb-1', /^v1\.5\./);
