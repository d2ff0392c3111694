// The scanner and the reader against the `ebml` package, which shares no code with them. It stays at
// version 2.2: the encoder of 3.0.0 writes nothing.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { finished } from "node:stream/promises";
import ebml from "ebml";
import { fixture } from "../support/cli.ts";
import { framesOf } from "../support/extract.ts";

/** Encodes `[name, bytes or children, hasUnknownSize]` trees. */
async function encode(elements) {
  const encoder = new ebml.Encoder();
  const chunks = [];
  encoder.on("data", (chunk) => chunks.push(chunk));
  const add = ([name, value, hasUnknownSize]) => {
    if (!Array.isArray(value)) return encoder.write(["tag", { name, data: Buffer.from(value) }]);
    encoder.write(["start", { name, end: hasUnknownSize ? -1 : undefined }]);
    value.forEach(add);
    encoder.write(["end", { name }]);
  };
  elements.forEach(add);
  await finished(encoder.end());
  return new Uint8Array(Buffer.concat(chunks));
}

const bytes = (...values) => Uint8Array.from(values);

for (const hasUnknownSize of [false, true]) {
  Deno.test(`a file encoded by the ebml package is read, with ${hasUnknownSize ? "unknown" : "known"} sizes`, async () => {
    const file = await encode([
      ["EBML", [["DocType", "webm"]]],
      ["Segment", [
        ["Info", [["TimecodeScale", bytes(0x03, 0xe8)]]],
        ["Tracks", [["TrackEntry", [["TrackNumber", bytes(5)], ["TrackType", bytes(2)], ["CodecID", "A_AC3"]]]]],
        ["Cluster", [
          ["Timecode", bytes(100)],
          ["SimpleBlock", bytes(0x85, 0xff, 0xfe, 0x80, 1, 2, 3)],
          ["Void", bytes(0, 0, 0)],
          ["BlockGroup", [
            ["Block", bytes(0x85, 0, 10, 0x02, 1, 2, 4, 5, 6)],
            ["BlockDuration", bytes(8)],
            ["ReferenceBlock", bytes(0xf4)],
          ]],
        ], hasUnknownSize],
        ["Cluster", [["Timecode", bytes(1, 0)], ["SimpleBlock", bytes(0x85, 0, 0, 0x00, 7)]], hasUnknownSize],
      ], hasUnknownSize],
    ]);
    assert.deepEqual(await framesOf(file), {
      warnings: [],
      frames: [
        { trackId: 0, time: 98_000n, key: true, data: bytes(1, 2, 3) },
        { trackId: 0, time: 110_000n, duration: 4000n, key: false, data: bytes(4, 5) },
        { trackId: 0, time: 114_000n, duration: 4000n, key: false, data: bytes(6) },
        { trackId: 0, time: 256_000n, key: false, data: bytes(7) },
      ],
    });
  });
}

Deno.test("the frames of a real file are the blocks that the ebml package decodes from it", async () => {
  const decoder = new ebml.Decoder();
  decoder.end(readFileSync(fixture("layouts/remuxed.mkv")));
  const blocks = (await Array.fromAsync(decoder)).filter(([, { name }]) => name === "SimpleBlock" || name === "Block");
  const { frames } = await framesOf(fixture("layouts/remuxed.mkv"));
  assert.ok(frames.length > 500);
  assert.deepEqual(
    frames.map(({ trackId, data }) => [trackId + 1, data]),
    blocks.map(([, { data }]) => [data[0] & 0x7f, new Uint8Array(data.subarray(4))]),
  );
});
