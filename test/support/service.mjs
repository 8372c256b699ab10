// Real Redis, API and worker processes on loopback, for tests and benchmarks.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CLI } from "../../scripts/setup.mjs";

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

/** Asks until the answer is truthy, and returns it. */
export async function until(ask, { seconds = 150, every = 50 } = {}) {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await sleep(every)) {
    const answer = await ask();
    if (answer) return answer;
  }
  throw new Error(`This never came true: ${ask}`);
}

/** A promise, and the function that resolves it. */
export function latch() {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  return { released, release };
}

/** Calls a service. A reply is `{ status, headers, bytes, body }`, with `body` parsed where it is JSON. */
export function clientOf(url, key) {
  async function call(method, path, body, headers = {}) {
    const isJson = body !== undefined && !(body instanceof FormData || body instanceof URLSearchParams);
    const response = await fetch(url + path, {
      method,
      body: isJson ? JSON.stringify(body) : body,
      headers: {
        ...(key && { authorization: `Bearer ${key}` }),
        ...(isJson && { "content-type": "application/json" }),
        ...headers,
      },
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const parses =
      /json/.test(response.headers.get("content-type")) && !response.headers.has("content-disposition");
    return {
      status: response.status,
      headers: response.headers,
      bytes,
      body: parses ? JSON.parse(bytes) : `${bytes}`,
    };
  }
  /** `files` are contents by name; a field given as `[name, content]` is a file too. */
  function upload(files, fields = { to: "de" }, headers = {}) {
    const form = new FormData();
    for (const [name, content] of Object.entries(files)) {
      form.append("file", content instanceof Blob ? content : new Blob([content]), name);
    }
    for (const [name, value] of Object.entries(fields)) {
      if (Array.isArray(value)) form.append(name, new Blob([value[1]]), value[0]);
      else form.append(name, value);
    }
    return call("POST", "/v1/jobs", form, headers);
  }
  const get = (path) => call("GET", path);
  const ended = (id, options) =>
    until(async () => {
      const { body, status } = await get(`/v1/jobs/${id}`);
      if (status !== 200) throw new Error(`Job ${id}: ${JSON.stringify(body)}`);
      return !["queued", "running"].includes(body.status) && body;
    }, options);
  async function translate(files, fields) {
    const { status, body } = await upload(files, fields);
    if (status !== 202) throw new Error(JSON.stringify(body));
    return ended(body.id);
  }
  return { url, call, get, post: (path, body) => call("POST", path, body), upload, ended, translate };
}

/** Processes that share one data folder. `close` kills whatever is left of them. */
export function createCluster(sharedEnv = {}, cli = CLI) {
  const home = mkdtempSync(join(tmpdir(), "isoglot-service-"));
  const env = { ...process.env, XDG_DATA_HOME: join(home, "data"), ...sharedEnv };
  const started = [];

  async function run(program, args, ready, moreEnv) {
    const child = spawn(program, args, {
      cwd: home,
      env: { ...env, ...moreEnv },
      stdio: ["ignore", "pipe", "pipe"],
    });
    let output = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (chunk) => {
        output += chunk;
      });
    }
    const exited = once(child, "exit").then(([code]) => code);
    const kill = (signal = "SIGKILL") => {
      child.kill(signal);
      return exited;
    };
    started.push(kill);
    const match = await until(() => {
      if (child.exitCode !== null) throw new Error(`${program} ended: ${output}`);
      return ready.exec(output);
    });
    return { pid: child.pid, match, kill, exited, output: () => output };
  }

  return {
    home,
    env,
    /** Starts Redis, or starts it again on the same port and data. Later processes use it. */
    async redis() {
      env.REDIS_URL ??= `redis://127.0.0.1:${await freePort()}`;
      mkdirSync(join(home, "redis"), { recursive: true });
      const options = `--bind 127.0.0.1 --port ${new URL(env.REDIS_URL).port} --dir redis --appendonly yes --appendfsync always`;
      return run("redis-server", [...options.split(" "), "--save", ""], /Ready to accept/);
    },
    async serve(args, { port = 0, env: moreEnv } = {}) {
      const api = await run(
        process.execPath,
        [cli, "serve", "--port", `${port}`, ...args],
        /Isoglot is at (\S+)/,
        moreEnv,
      );
      return { ...api, ...clientOf(api.match[1]) };
    },
    worker: (args, { env: moreEnv } = {}) =>
      run(process.execPath, [cli, "worker", ...args], /Worker ready/, moreEnv),
    async close() {
      // Last started, first stopped. A service that is asked nicely stops its own Redis.
      for (const kill of started.reverse()) {
        await Promise.race([kill("SIGTERM"), sleep(10_000, undefined, { ref: false })]);
        await kill();
      }
      rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
