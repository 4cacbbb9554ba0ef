import * as core from 'canonkey';
import * as compat from 'canonkey/compat';
import * as mini from 'canonkey/mini';
import * as redis from 'canonkey/redis';
import * as sql from 'canonkey/sql';
import * as template from 'canonkey/template';

export { compat, core, mini, redis, sql, template };
