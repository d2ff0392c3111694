import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { denoHost } from "../../runtime/deno.ts";
import { FileWriter } from "../../runtime/file-writer.ts";
import { nodeHost } from "../../runtime/node.ts";
import { randomNumbers } from "../support/random.ts";
import { scratch } from "../support/scratch.ts";

const MIB = 1024 * 1024;

/** A writer of 16 MiB of zeros, on a clock by which writing has taken all the time. */
function busyWriter(file, mayOverlap = true) {
  const { now } = performance;
  let clock = 0;
  performance.now = () => clock;
  try {
    const writer = new FileWriter({ ...file, writeAt: (...args) => (clock++, file.writeAt(...args)) }, mayOverlap);
    writer.append(new Uint8Array(16 * MIB));
    return writer;
  } finally {
    performance.now = now;
  }
}

/** A file in memory. A later write takes its bytes at once, and stores some of them when `land` is called. */
function memoryFile() {
  const content = new Uint8Array(80 * MIB);
  const state = { size: 0, laterWrites: 0, isClosed: false, land: undefined, content };
  const writeAt = (bytes, position) => {
    content.set(bytes, position);
    state.size = Math.max(state.size, position + bytes.length);
    return bytes.length;
  };
  state.file = {
    writeAt,
    readAt(memory, offset, length, position) {
      state.land?.();
      const bytes = content.subarray(position, Math.min(position + length, state.size));
      memory.set(bytes, offset);
      return bytes.length;
    },
    writeAtLater(bytes, position) {
      assert.equal(state.land, undefined);
      state.laterWrites++;
      const taken = bytes.slice(0, MIB);
      return new Promise((resolve, reject) => {
        state.land = (error) => (state.land = undefined, error ? reject(error) : resolve(writeAt(taken, position)));
      });
    },
    close: () => void (state.isClosed = true),
  };
  return state;
}

const turn = () => new Promise((resume) => setTimeout(resume));

for (const seed of [1, 2, 3, 4]) {
  Deno.test(`patches and reads see the file in order, whenever a background write lands (seed ${seed})`, async () => {
    const random = randomNumbers(seed);
    const state = memoryFile();
    const writer = busyWriter(state.file);
    const expected = new Uint8Array(state.content.length);
    for (let size = 16 * MIB, step = 1; size < 70 * MIB; step++) {
      const action = random(8);
      const recent = size - 1 - random(3 * MIB);
      const bytes = new Uint8Array(1 + random(step % 40 === 0 ? 8 * MIB : MIB)).fill(step);
      if (action === 0) {
        const into = bytes.subarray(0, size - recent);
        writer.readAt(into, recent);
        assert.equal(Buffer.compare(into, expected.subarray(recent, recent + into.length)), 0);
      } else if (action < 5) {
        const position = action === 1 ? recent : size;
        if (action === 1) writer.writeAt(bytes, position);
        else writer.append(bytes);
        expected.set(bytes, position);
        size = Math.max(size, position + bytes.length);
      } else {
        state.land?.();
        if (action > 5) await turn();
      }
    }
    let isSettled = false;
    writer.settle().then(() => isSettled = true);
    for (; !isSettled; await turn()) state.land?.();
    writer.close();
    assert.ok(state.laterWrites > 10);
    assert.equal(Buffer.compare(state.content, expected), 0);
  });
}

Deno.test("a read sees a patch, even if the bytes from before it land in between", async () => {
  const state = memoryFile();
  const writer = busyWriter(state.file);
  const into = new Uint8Array(2);
  writer.append(new Uint8Array(MIB).fill(1));
  writer.writeAt(Uint8Array.of(2), 16 * MIB);
  writer.readAt(into, 16 * MIB);
  await turn();
  state.land();
  await writer.settle();
  writer.close();
  assert.deepEqual([...into, state.content[16 * MIB]], [2, 1, 2]);
});

Deno.test("a failed background write fails the next append and the end", async () => {
  const state = memoryFile();
  const writer = busyWriter(state.file);
  writer.append(new Uint8Array(MIB));
  state.land(new Error("disk full"));
  await assert.rejects(writer.settle(), /disk full/);
  assert.throws(() => writer.append(new Uint8Array(1)), /disk full/);
  writer.close();
});

Deno.test("a writer waits once a second piece is ready, and keeps its descriptor until the write ends", async () => {
  const state = memoryFile();
  const writer = busyWriter(state.file);
  writer.append(new Uint8Array(MIB));
  assert.equal(writer.drain(), undefined);
  writer.append(new Uint8Array(MIB));
  assert.ok(writer.drain() instanceof Promise);
  writer.close();
  assert.equal(state.isClosed, false);
  state.land();
  await turn();
  assert.deepEqual([state.isClosed, state.laterWrites], [true, 1]);
});

Deno.test("only one file at a time is written in the background, and only if it may be", async () => {
  const states = [memoryFile(), memoryFile(), memoryFile()];
  const writers = states.map(({ file }, index) => busyWriter(file, index > 0));
  for (const writer of writers) writer.append(new Uint8Array(MIB));
  assert.deepEqual(states.map(({ laterWrites }) => laterWrites), [0, 1, 0]);
  states[1].land();
  await turn();
  for (const writer of writers) writer.close();
});

for (const [name, host] of [["Deno's", denoHost(Deno)], ["Node's", nodeHost(fs)]]) {
  Deno.test(`${name} host writes in the background beside writes in place`, async () => {
    using folder = scratch();
    const writer = busyWriter(host.open(folder.path("a"), "create-readable"));
    const pieces = [1, 2, 3, 4].map((value) => new Uint8Array(MIB + value).fill(value));
    for (const piece of pieces) {
      writer.append(piece);
      writer.writeAt(piece.subarray(0, 1), 0);
      await writer.drain();
    }
    await writer.settle();
    writer.close();
    const expected = Buffer.concat([Uint8Array.of(4), new Uint8Array(16 * MIB - 1), ...pieces]);
    assert.equal(Buffer.compare(fs.readFileSync(folder.path("a")), expected), 0);
  });
}
