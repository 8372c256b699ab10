import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { chmod, mkdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { connect } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { IsoglotError } from "@isoglot/model";
import { withFileLock } from "@isoglot/platform/file-lock";
import { dataFolder } from "@isoglot/platform/folders";
import { sha256 } from "@isoglot/platform/hash";
import { findProgram } from "@isoglot/platform/programs";
import { findLackOfRoom } from "../storage/disk-room.js";
import { connectRedis } from "./connect.js";

/** A socket's path holds 104 bytes on macOS, and 108 on Linux. */
const LONGEST_SOCKET_PATH = 100;
const WATCH_INTERVAL_MS = 1000;
/** Enough for Redis to record that jobs were deleted, once something else has filled the disk. */
const BALLAST_MB = 4;
/** Each service that relies on this Redis holds a connection of this name, and the last one to go stops it. */
const KEEPER = "isoglot-keeper";

const redisFolder = () => join(dataFolder(), "redis");

export const findRedisServer = () => findProgram("redis-server", "valkey-server");

export function ownSocket(): string {
  const usual = join(redisFolder(), "socket");
  if (Buffer.byteLength(usual) <= LONGEST_SOCKET_PATH) return usual;
  return join("/tmp", `isoglot-redis-${sha256(usual).slice(0, 16)}`, "socket");
}

export function isListening(socket: string): Promise<boolean> {
  return new Promise((resolve) => {
    const probe = connect(socket)
      .once("connect", () => resolve(true))
      .once("error", () => resolve(false))
      .once("connect", () => probe.destroy());
  });
}

async function makePrivateFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  if (process.getuid && (await stat(folder)).uid !== process.getuid()) {
    throw new IsoglotError(
      "forbidden",
      `${folder} belongs to another user, so Redis cannot keep its data there.`,
    );
  }
  await chmod(folder, 0o700);
}

/**
 * Gives Redis's way of writing, after holding room back for it or, on a full disk, handing that room over. With
 * `always`, a job is on disk before its upload is answered, but Redis exits when a write fails. With `everysec` it
 * refuses writes and goes on answering, so that finished results can still be downloaded.
 */
async function keepRoom(): Promise<"always" | "everysec"> {
  const ballast = join(redisFolder(), "ballast");
  if (await findLackOfRoom(redisFolder(), BALLAST_MB / 4)) {
    await rm(ballast, { force: true });
    return "everysec";
  }
  if (await findLackOfRoom(redisFolder(), BALLAST_MB * 2)) return "everysec";
  // Random, since a file system that compresses would keep no room for zeros.
  if (!existsSync(ballast))
    await writeFile(ballast, randomBytes(BALLAST_MB * 2 ** 20)).catch(() => undefined);
  return "always";
}

async function launch(socket: string): Promise<void> {
  const program = findRedisServer();
  if (!program) {
    throw new IsoglotError(
      "tool-missing",
      "The service needs Redis. Install it (`apt install redis-server`, `brew install redis`), or set REDIS_URL.",
    );
  }
  const log = join(redisFolder(), "log");
  await rm(log, { force: true });
  const options = {
    port: "0",
    unixsocket: socket,
    unixsocketperm: "700",
    dir: redisFolder(),
    pidfile: join(redisFolder(), "pid"),
    logfile: log,
    save: "",
    appendonly: "yes",
    appendfsync: await keepRoom(),
  };
  const args = Object.entries(options).flatMap(([name, value]) => [`--${name}`, value]);
  // In a group of its own, so that Ctrl-C does not stop it before the worker has drained.
  const child = spawn(program, args, { stdio: "ignore", detached: true });
  child.on("error", () => undefined).unref();
  while (!(await isListening(socket))) {
    if (child.exitCode !== null || child.signalCode !== null) {
      const said = (await readFile(log, "utf8").catch(() => "")).trim().split("\n").at(-1);
      throw new IsoglotError("tool-failed", `Redis did not start: ${said || `see ${log}`}`);
    }
    await sleep(20);
  }
}

async function shutDown(socket: string): Promise<void> {
  await new Promise((resolve) => {
    connect(socket).once("error", resolve).once("close", resolve).resume().write("SHUTDOWN\r\n");
  });
}

export interface OwnRedis {
  socket: string;
  stop(): Promise<void>;
}

/** Starts Redis on a private socket, or takes over the one that a killed service left, and keeps it running. */
export async function startOwnRedis(onFault: (error: unknown) => void): Promise<OwnRedis> {
  const socket = ownSocket();
  for (const folder of [redisFolder(), join(socket, "..")]) await makePrivateFolder(folder);
  const ensure = async () => {
    if (await isListening(socket)) return;
    await withFileLock(join(redisFolder(), "starting"), async () => {
      if (!(await isListening(socket))) await launch(socket);
    });
  };
  await ensure();
  const keeper = await connectRedis({ socket }, "impatient", () => undefined, KEEPER);

  const stopping = new AbortController();
  const watching = (async () => {
    while (await sleep(WATCH_INTERVAL_MS, true, { signal: stopping.signal }).catch(() => false)) {
      const manner = await keepRoom().catch(() => undefined);
      await ensure().catch(onFault);
      if (manner) await keeper.config("SET", "appendfsync", manner).catch(() => undefined);
    }
  })();
  return {
    socket,
    async stop() {
      stopping.abort();
      await watching;
      // The name goes first, so that of two which stop at once, one finds itself the last.
      const clients = await keeper
        .client("SETNAME", "")
        .then(() => keeper.client("LIST"))
        .catch(() => "");
      keeper.disconnect();
      if (!String(clients).includes(` name=${KEEPER} `)) await shutDown(socket);
    },
  };
}
