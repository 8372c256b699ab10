import { expect, test } from "vitest";
import { meanwhile } from "./meanwhile.js";

test("the chore is done during the wait", async () => {
  let answer = (_text) => undefined;
  const waiting = new Promise((resolve) => {
    answer = resolve;
  });
  // Only the chore can end the wait.
  expect(await meanwhile(waiting, async () => answer("done"))).toBe("done");
});

test("with no wait it is done afterwards, and waited for", async () => {
  const steps = [];
  const work = Promise.resolve().then(() => steps.push("work"));
  await meanwhile(work, () => new Promise(setImmediate).then(() => steps.push("chore")));
  expect(steps).toEqual(["work", "chore"]);
});

test("a failure of either is passed on", async () => {
  const fail = (message) => Promise.reject(new Error(message));
  await expect(meanwhile(fail("wait"), async () => undefined)).rejects.toThrow("wait");
  await expect(meanwhile(Promise.resolve(), () => fail("chore"))).rejects.toThrow("chore");
});
