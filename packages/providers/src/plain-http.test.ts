import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { toFailure } from "./failure.js";
import { fetchWhole } from "./plain-http.js";

async function serve(handle) {
  const server = createServer(handle);
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

const post = (url, more) =>
  fetchWhole(url, { method: "POST", body: "größe", headers: { "x-key": "k" }, ...more });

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

test("a reply that breaks off is a failure that may pass", async () => {
  const url = await serve((_, response) =>
    response.writeHead(200, { "content-length": "99" }).write("{", () => response.destroy()),
  );
  expect(await post(url).catch(toFailure)).toMatchObject({ kind: "transient" });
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
