export { bindKeyspace } from './bind.js';
export type { RedisClient } from './client.js';
export type { Audit, BoundKeyspace, KeyspaceEvent, RekeyProgress } from './types.js';
