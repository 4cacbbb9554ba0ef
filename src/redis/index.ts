export { bindKeyspace } from './bind.js';
export type { RedisClient } from './client/adapters.js';
export type { Audit, BoundKeyspace, KeyspaceEvent, RekeyProgress } from './types.js';
