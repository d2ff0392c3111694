import assert from "node:assert/strict";
import { Reader } from "../../../lib/io/reader.ts";
import { bytesSource } from "../../../lib/io/web-sources.ts";

const BYTES = Uint8Array.from({ length: 200 }, (_, index) => index);

async function readWhole(reader, position, length) {
  const [seen, buffers] = [[], []];
  for await (const chunk of reader.readChunks(position, length)) {
    seen.push(...chunk);
    buffers.push(chunk.buffer);
  }
  assert.deepEqual(seen, [...BYTES.subarray(position, position + length)]);
  return buffers[0];
}

Deno.test("ranges that are read in turn share a buffer, if they fit in it", async () => {
  const reader = new Reader(bytesSource(BYTES, "bytes"));
  const first = await readWhole(reader, 0, 50);
  assert.equal(await readWhole(reader, 100, 20), first);
  assert.notEqual(await readWhole(reader, 10, 150), first);
});

Deno.test("a chunk keeps its bytes while another range is read", async () => {
  const reader = new Reader(bytesSource(BYTES, "bytes"));
  await readWhole(reader, 0, 50);
  const { value: held } = await reader.readChunks(0, 50).next();
  await readWhole(reader, 100, 50);
  assert.deepEqual(held, BYTES.subarray(0, 50));
});
