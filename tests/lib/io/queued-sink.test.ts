import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { queuedSink } from "../../../lib/io/queued-sink.ts";

/** Sends 20 rounds of three chunks from one changing buffer. Gives the chunks, and what each held when it was taken. */
async function sendThrough(releasesBytes) {
  const [chunks, seen, sent] = [[], [], []];
  const write = (bytes) => sleep(0).then(() => void (chunks.push(bytes), seen.push([...bytes])));
  const sink = queuedSink("pipe", { write, close() {}, abort() {}, releasesBytes });
  const buffer = new Uint8Array(100);
  for (let index = 0; index < 60; index++) {
    const bytes = buffer.fill(index).subarray(0, index < 3 ? 5 : 70 + index % 30);
    sent.push([...bytes]);
    sink.write(bytes);
    if (index % 3 === 2) await sink.drain();
  }
  assert.deepEqual(seen, sent);
  return { chunks, sent };
}

Deno.test("a pipe's chunks share a few buffers, and none changes before it is written", async () => {
  const { chunks } = await sendThrough(true);
  assert.equal(new Set(chunks.map(({ buffer }) => buffer)).size, 6);
});

Deno.test("a stream may keep its chunks", async () => {
  const { chunks, sent } = await sendThrough(false);
  assert.deepEqual(chunks.map((chunk) => [...chunk]), sent);
});
