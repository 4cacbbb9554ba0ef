import * as core from 'canonkey';
import * as compat from 'canonkey/compat';
import * as redis from 'canonkey/redis';
import * as sql from 'canonkey/sql';
import * as template from 'canonkey/template';

export { compat, core, redis, sql, template };
