import { EventEmitter, once } from "node:events";
import { mergeSettings } from "@isoglot/model";
import { expect, test, vi } from "vitest";
import { createModelQueue } from "./threads.js";

test("work that takes every core waits its turn, and can be cancelled while it waits", async () => {
  const [inTurn, controller, never] = [createModelQueue(), new AbortController(), vi.fn()];
  const settings = mergeSettings({ audio: { threads: 256 } });
  const running = new EventEmitter();
  const first = inTurn({ settings }, async () => (await once(running, "finish"))[0]);
  const second = inTurn({ settings, signal: controller.signal }, never);
  const third = inTurn({ settings }, async () => "third");
  await vi.waitUntil(() => running.listenerCount("finish"));
  controller.abort();
  await expect(second).rejects.toMatchObject({ code: "cancelled" });
  running.emit("finish", "first");
  expect(await Promise.all([first, third])).toEqual(["first", "third"]);
  expect(never).not.toHaveBeenCalled();
});
