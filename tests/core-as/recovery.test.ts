import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { concat } from "../../lib/bytes.ts";
import { encodeHeader } from "../../lib/ebml/encode.ts";
import { Id } from "../../lib/ebml/schema.ts";
import { fixture } from "../support/cli.ts";
import { framesOf } from "../support/extract.ts";
import { block, bytesOf, cluster, EBML_HEADER, element, headers, matroska, unknownSize } from "../support/matroska.ts";
import { noise, randomNumbers } from "../support/random.ts";
import { choppedSource } from "../support/sources.ts";

const MS = 1_000_000n;
const TRACKS = [{ CodecID: "A_OPUS" }];
const FRAME_SIZE = 200;

/** Frame `index` plays at `index` × 20 ms and starts with its index, so that a test can tell which it got. */
const frameData = (index) => concat([Uint8Array.of(index >> 8, index), noise(FRAME_SIZE - 2, index)]);
const indexOf = ({ data }) => data[0] * 256 + data[1];
const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);
const offsetOf = (file, index) => Buffer.from(file).indexOf(frameData(index));

function recording({ clusters, each, sized }) {
  const body = range(0, clusters).map((number) => {
    const blocks = range(0, each).map((place) => block({ ticks: place * 20, data: frameData(number * each + place) }));
    return sized
      ? cluster(number * each * 20, blocks)
      : unknownSize("Cluster", [element("Timestamp", number * each * 20), ...blocks]);
  });
  return sized
    ? matroska({ tracks: TRACKS, body })
    : concat([EBML_HEADER, unknownSize("Segment", [...headers(TRACKS), ...body])]);
}

for (const sized of [true, false]) {
  const kind = sized ? "sized clusters" : "clusters of unknown size";

  Deno.test(`a file cut anywhere gives every complete frame and one warning (${kind})`, async () => {
    const file = recording({ clusters: 2, each: 2, sized });
    for (let size = offsetOf(file, 0) - 6; size < file.length; size++) {
      const { frames, warnings } = await framesOf(file.subarray(0, size));
      const complete = range(0, 4).filter((index) => offsetOf(file, index) + FRAME_SIZE <= size);
      assert.deepEqual(frames.map(indexOf), complete);
      // Without sizes, a cut between two elements leaves a valid file.
      if (sized || warnings.length > 0) assert.deepEqual(warnings.map(({ code }) => code), ["truncated"], `at ${size}`);
    }
  });

  for (const [how, fill] of [["zeroed", (size) => new Uint8Array(size)], ["overwritten", noise]]) {
    Deno.test(`after a stretch is ${how}, the same cluster goes on with true times (${kind})`, async () => {
      const file = recording({ clusters: 2, each: 500, sized });
      const [start, end] = [offsetOf(file, 99) + FRAME_SIZE, offsetOf(file, 399) + 50];
      file.set(fill(end - start), start);
      const { frames, warnings } = await framesOf(file);
      assert.deepEqual(frames.map(indexOf), [...range(0, 100), ...range(400, 1000)]);
      assert.ok(frames.every((frame) => frame.time === BigInt(indexOf(frame)) * 20n * MS));
      assert.deepEqual(warnings, [{
        code: "damaged",
        message: `input: bytes ${start} to ${end + 150} are damaged; frames from 00:00:01.980 to 00:00:08.000 are lost`,
      }]);
    });
  }

  Deno.test(`blocks whose cluster header is lost are kept, with times said to be estimates (${kind})`, async () => {
    const file = recording({ clusters: 3, each: 200, sized });
    file.fill(0, offsetOf(file, 189) + FRAME_SIZE, offsetOf(file, 209));
    const { frames, warnings } = await framesOf(file);
    assert.deepEqual(frames.map(indexOf), [...range(0, 190), ...range(210, 600)]);
    assert.ok(frames.every(({ time }, index) => index === 0 || time > frames[index - 1].time));
    assert.equal(frames.at(-1).time, 599n * 20n * MS);
    assert.match(warnings[0].message, /times up to the next cluster are estimates/);
  });
}

Deno.test("a pipe that ends inside a block that is being skipped gives one warning", async () => {
  const tracks = [...TRACKS, ...TRACKS];
  const file = matroska({
    tracks,
    body: [cluster(0, [block({ data: frameData(0) }), block({ track: 2, data: noise(50_000) })])],
  });
  const { frames, warnings } = await framesOf(choppedSource(file.subarray(0, -100), () => 1000, { pipe: true }), 0);
  assert.deepEqual([frames.map(indexOf), warnings.map(({ code }) => code)], [[0], ["truncated"]]);
});

Deno.test("the warning for a truncated file gives the time reached", async () => {
  const file = recording({ clusters: 2, each: 100, sized: true });
  const size = offsetOf(file, 151) + 10;
  const { warnings } = await framesOf(file.subarray(0, size));
  assert.deepEqual(warnings.map(({ message }) => message), [
    `input: the file is cut short at byte ${size}, after 00:00:03.000`,
  ]);
});

Deno.test("the complete frames of a lace that is cut off are kept", async () => {
  const file = matroska({
    tracks: TRACKS,
    body: [cluster(0, [block({ frames: range(0, 5).map(frameData), lacing: "ebml" })])],
  });
  const { frames } = await framesOf(file.subarray(0, offsetOf(file, 3) + 9));
  assert.deepEqual(frames.map(indexOf), [0, 1, 2]);
});

const good = (index) => block({ ticks: index, data: frameData(index) });
const FAULTS = {
  "a Xiph lace larger than its block": [
    element("SimpleBlock", bytesOf([0x81, 0, 0, 0x82, 2, 200, 200, 1])),
    /bad ID, lace/,
  ],
  "an EBML lace with a negative size": [
    element("SimpleBlock", bytesOf([0x81, 0, 0, 0x86, 2, 0x81, 0x80, 1])),
    /bad ID, lace/,
  ],
  "a fixed lace that does not divide": [
    element("SimpleBlock", bytesOf([0x81, 0, 0, 0x84, 1, 1, 2, 3])),
    /bad ID, lace/,
  ],
  "a block of no declared track": [block({ track: 9, data: "stray" }), /belongs to no track/],
  "a block whose ID is damaged": [element(0xb3, bytesOf([0x81, 0, 0, 0x80, 1])), /bad ID, lace/],
  "a block whose ID has run into the bytes before it": [element(0x25c1a3, bytesOf([0x81, 0, 0, 0, 1])), /bad ID, lace/],
  "a group whose ID is damaged": [element(0xb0, [element("Block", bytesOf([0x81, 0, 0, 0, 1]))]), /bad ID, lace/],
  "a block larger than its cluster": [
    concat([encodeHeader(Id.SimpleBlock, 99_999), bytesOf([0x81, 0, 0, 0])]),
    /are damaged/,
  ],
};
for (const [name, [bad, message]] of Object.entries(FAULTS)) {
  Deno.test(`${name} costs only itself`, async () => {
    const { frames, warnings } = await framesOf(
      matroska({ tracks: TRACKS, body: [cluster(0, [good(0), bad, good(1), good(2)])] }),
    );
    assert.deepEqual(frames.map(indexOf), [0, 1, 2]);
    assert.equal(warnings.length, 1);
    assert.match(warnings[0].message, message);
  });
}

for (const sized of [true, false]) {
  Deno.test(`any flipped bit of a cluster's ID costs a warning and no frame (${sized ? "" : "un"}sized)`, async () => {
    const file = recording({ clusters: 3, each: 5, sized });
    const at = Buffer.from(file).lastIndexOf(Uint8Array.of(0x1f, 0x43, 0xb6, 0x75), offsetOf(file, 5));
    for (let bit = 0; bit < 32; bit++) {
      const flipped = file.with(at + (bit >> 3), file[at + (bit >> 3)] ^ 0x80 >> bit % 8);
      const { frames, warnings } = await framesOf(flipped);
      assert.deepEqual(frames.map(indexOf), range(0, 15), `bit ${bit}`);
      assert.notEqual(warnings.length, 0, `bit ${bit}`);
      // The first four bits give the ID's length.
      if (bit >= 4) assert.deepEqual(frames.map(({ time }) => Number(time / MS) / 20), range(0, 15));
    }
  });
}

Deno.test("garbage that reads as an element does not hide the blocks that it spans", async () => {
  const body = [cluster(0, [good(0), element(0x4abc, [noise(30), good(1), good(2)]), good(3)])];
  const { frames, warnings } = await framesOf(matroska({ tracks: TRACKS, body }));
  assert.deepEqual([frames.map(indexOf), warnings.length], [[0, 1, 2, 3], 1]);
});

Deno.test("a cluster with no timestamp follows on from the one before", async () => {
  const body = [cluster(1000, [good(0), good(1)]), element("Cluster", [good(2)]), cluster(2000, [good(3)])];
  const { frames, warnings } = await framesOf(matroska({ tracks: TRACKS, body }));
  assert.deepEqual(frames.map(({ time }) => time / MS), [1000n, 1001n, 1003n, 2003n]);
  assert.match(warnings[0].message, /cluster at byte \d+ has no timestamp; 00:00:01.001 is assumed/);
});

Deno.test("a cluster that states too small a size loses nothing", async () => {
  const body = [cluster(1000, [good(0)]), good(1), good(2), cluster(2000, [good(3)])];
  const { frames, warnings } = await framesOf(matroska({ tracks: TRACKS, body }));
  assert.deepEqual(frames.map(({ time }) => time / MS), [1000n, 1001n, 1002n, 2003n]);
  assert.match(warnings[0].message, /goes on past its stated end/);
});

Deno.test("junk before the header and after the segment costs only a warning each", async () => {
  const file = recording({ clusters: 1, each: 3, sized: true });
  const { frames, warnings } = await framesOf(concat([noise(1000), file, noise(500)]));
  assert.deepEqual(frames.map(indexOf), [0, 1, 2]);
  assert.deepEqual(warnings.map(({ message }) => message), [
    "input: ignored 1000 bytes of junk before the header",
    `input: ignored junk after the segment, in bytes ${1000 + file.length} to ${1500 + file.length}`,
  ]);
});

Deno.test("a download that is zeros from some point on says so", async () => {
  const file = recording({ clusters: 4, each: 10, sized: true });
  file.fill(0, offsetOf(file, 14) + FRAME_SIZE);
  const { frames, warnings } = await framesOf(file);
  assert.deepEqual(frames.map(indexOf), range(0, 15));
  assert.match(warnings[0].message, /the rest of the file, are damaged; all after 00:00:00.280 is lost/);
});

Deno.test("joined recordings are read to the end, with times that run on", async () => {
  for (const sized of [true, false]) {
    const part = recording({ clusters: 2, each: 2, sized });
    const { frames, warnings } = await framesOf(concat([part, part, part]));
    assert.deepEqual(frames.map(({ time }) => Number(time / MS)), [
      0,
      20,
      40,
      60,
      61,
      81,
      101,
      121,
      122,
      142,
      162,
      182,
    ]);
    assert.deepEqual(warnings.map(({ code }) => code), ["several-segments", "several-segments"]);
  }
});

Deno.test("a further segment with other tracks is not mixed in, and a warning says where it starts", async () => {
  const first = recording({ clusters: 1, each: 2, sized: true });
  const second = matroska({ tracks: [{ CodecID: "A_AC3" }], body: [cluster(0, [good(7)])] });
  const { frames, warnings } = await framesOf(concat([first, second]));
  assert.deepEqual(frames.map(indexOf), [0, 1]);
  assert.match(warnings[0].message, new RegExp(`segment 2 starts at byte ${first.length}; its tracks differ`));
});

Deno.test("warnings about damage are capped, and the rest counted", async () => {
  const blocks = range(0, 130).flatMap((index) => [block({ track: 9, data: "stray" }), good(index)]);
  const { warnings } = await framesOf(matroska({ tracks: TRACKS, body: [cluster(0, blocks)] }));
  assert.equal(warnings.length, 101);
  assert.equal(warnings.at(-1).message, "input: 30 more damaged places are not listed");
});

Deno.test("a damaged file gives the same frames however it is read", async () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = randomNumbers(seed);
    const file = new Uint8Array(readFileSync(fixture(seed % 2 ? "layouts/groups.mkv" : "layouts/live.mkv")));
    for (let count = 0; count < 8; count++) {
      file.set(noise(1 + random(2000), seed), 8000 + random(file.length - 11_000));
    }
    const expected = await framesOf(file, 1, { read: "sequential" });
    assert.ok(expected.frames.length > 100);
    const chopped = (pipe) => ({ ...choppedSource(file, () => 1 + random(300), { pipe }), name: "input" });
    assert.deepEqual(await framesOf(chopped(false), 1, { read: "skip" }), expected, `seed ${seed}`);
    assert.deepEqual((await framesOf(chopped(true), 1)).frames, expected.frames, `seed ${seed}`);
  }
});
