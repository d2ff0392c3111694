import assert from "node:assert/strict";
import { openFileSource } from "../../runtime/file-source.ts";

Deno.test("reads leave the main thread while a file is slow, and return once it is quick", async () => {
  const { now } = performance;
  let [clock, cost] = [0, 5];
  const file = { readAt: () => (clock += cost, 1), readAtLater: () => Promise.resolve((clock += 5, 1)) };
  const source = await openFileSource({ status: () => ({ kind: "file", size: 9 }), open: () => file }, "film");
  const countDeferred = (reads) =>
    Array.from({ length: reads }, () => source.read(new Uint8Array(1), 0)).filter((read) => read instanceof Promise)
      .length;
  performance.now = () => clock;
  try {
    assert.ok(countDeferred(200) > 180);
    cost = 0;
    countDeferred(100);
    assert.equal(countDeferred(100), 0);
  } finally {
    performance.now = now;
  }
});
