import assert from "node:assert/strict";
import { release } from "../../../../lib/io/http/exchange.ts";

Deno.test("a piece of a body is freed, unless it shares its memory", () => {
  const [own, pool] = [new Uint8Array(8), new Uint8Array(8)];
  release(own);
  release(pool.subarray(0, 4));
  assert.deepEqual([own.length, pool.length], [0, 8]);
});
