export { connectRedis, isRedisOutage } from "./connect.js";
export { KEYS, type Owner } from "./keys.js";
export { findRedisServer, isListening, ownSocket, startOwnRedis } from "./own-server.js";
