import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test, vi } from "vitest";
import { httpFetch } from "./http.js";

async function serve(handle, prepare) {
  const server = createServer(handle);
  prepare?.(server);
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

const post = (url, more) =>
  httpFetch(url, { method: "POST", body: "größe", headers: { "x-key": "k" }, ...more });

async function echo(request, response) {
  const body = Buffer.concat(await request.toArray()).toString();
  const { "x-key": key, "content-length": length } = request.headers;
  response
    .writeHead(429, { "retry-after": "2" })
    .end(JSON.stringify({ body, key, length, url: request.url }));
}

test("the request arrives whole, and the reply has its status, headers and body", async () => {
  const response = await post(`${await serve(echo)}/v1?a=b`);
  expect([response.ok, response.status, response.headers.get("retry-after")]).toEqual([false, 429, "2"]);
  expect(await response.json()).toEqual({ body: "größe", key: "k", length: "7", url: "/v1?a=b" });
});

test("a redirect is followed", async () => {
  const url = await serve((request, response) =>
    request.url === "/new" ? echo(request, response) : response.writeHead(307, { location: "/new" }).end(),
  );
  expect(await (await post(url)).json()).toMatchObject({ body: "größe", url: "/new" });
});

test("a reply that breaks off is an error", async () => {
  const url = await serve((_, response) =>
    response.writeHead(200, { "content-length": "99" }).write("{", () => response.destroy()),
  );
  await expect(post(url).then((response) => response.text())).rejects.toThrow(/terminated|fetch failed/);
});

test("the proxy carries requests, except to this machine and to what NO_PROXY names", async () => {
  const asked = [];
  const proxy = await serve(echo, (server) =>
    server.on("connect", (request, socket) => {
      asked.push(request.url);
      socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
    }),
  );
  for (const name of ["https_proxy", "http_proxy"]) vi.stubEnv(name, proxy);
  vi.stubEnv("no_proxy", "127.0.0.3");
  onTestFinished(() => vi.unstubAllEnvs());
  vi.resetModules();
  const fresh = (await import("./http.js")).httpFetch;
  const direct = await serve(echo);
  const { port } = new URL(direct);
  expect((await fresh(direct)).status).toBe(429);
  await expect(fresh(`https://127.0.0.2:${port}/`)).rejects.toThrow();
  await expect(fresh(`https://127.0.0.3:${port}/`)).rejects.toThrow();
  expect(asked).toEqual([`127.0.0.2:${port}`]);
});

test("cancelling closes the connection, and gives the reason", async () => {
  const stop = new AbortController();
  const closings = [];
  const url = await serve((_, response) => {
    closings.push(once(response, "close"));
    stop.abort(new Error("enough"));
  });
  await expect(post(url, { signal: stop.signal })).rejects.toThrow("enough");
  expect(await Promise.all(closings)).toHaveLength(1);
});
