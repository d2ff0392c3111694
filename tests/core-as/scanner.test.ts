import assert from "node:assert/strict";
import fc from "fast-check";
import { concat } from "../../lib/bytes.ts";
import { framesOf } from "../support/extract.ts";
import { block, bytesOf, cluster, EBML_HEADER, element, headers, matroska, unknownSize } from "../support/matroska.ts";
import { noise, randomNumbers } from "../support/random.ts";
import { choppedSource } from "../support/sources.ts";

const MS = 1_000_000n;
const AUDIO = [{ CodecID: "A_AC3" }];

async function soundFrames(input, tracks, options) {
  const { frames, warnings } = await framesOf(input, tracks, options);
  assert.deepEqual(warnings, []);
  return frames;
}

const framesIn = (blocks, tracks = AUDIO) => soundFrames(matroska({ tracks, body: [cluster(0, blocks)] }));

Deno.test("a BlockGroup gives its duration, reference, padding, additions and codec state", async () => {
  const group = {
    BlockDuration: 32,
    DiscardPadding: -1500,
    CodecState: "state",
    BlockAdditions: { BlockMore: [{ BlockAdditional: "alpha" }, { BlockAddID: 4, BlockAdditional: "hdr" }] },
  };
  assert.deepEqual(await framesIn([block({ ticks: 7, key: false, data: "frame", group })]), [{
    trackId: 0,
    time: 7n * MS,
    key: false,
    data: bytesOf("frame"),
    duration: 32n * MS,
    discardPadding: -1500n,
    codecState: bytesOf("state"),
    additions: [{ id: 1, data: bytesOf("alpha") }, { id: 4, data: bytesOf("hdr") }],
  }]);
});

Deno.test("a group's Block may follow its other children, however long they are", async () => {
  const children = [
    element("CodecState", noise(5000)),
    element("BlockDuration", 3),
    element("Block", bytesOf([0x81, 0, 0, 0, 9])),
  ];
  const file = matroska({ tracks: AUDIO, body: [cluster(0, [element("BlockGroup", children)])] });
  const [frame] = await soundFrames(choppedSource(file, () => 40));
  assert.deepEqual([frame.data, frame.duration, frame.key], [bytesOf([9]), 3n * MS, true]);
});

Deno.test("laced frames share their block's duration, or else take the track's default one", async () => {
  const frames = await framesIn([
    block({ frames: ["a", "b", "c"], lacing: "fixed" }),
    block({ ticks: 100, frames: ["d", "e", "f"], lacing: "xiph", group: { BlockDuration: 10, DiscardPadding: 5 } }),
  ], [{ CodecID: "A_AC3", DefaultDuration: 32_000_000 }]);
  assert.deepEqual(frames.map(({ time }) => time), [0n, 32n * MS, 64n * MS, 100n * MS, 103_333_333n, 106_666_666n]);
  assert.deepEqual(frames.slice(3).map(({ discardPadding }) => discardPadding), [undefined, undefined, 5n]);
});

Deno.test("times are exact past 2^53, at any timestamp scale", async () => {
  const body = [cluster(86_400_000_000_001n, [block({ ticks: -3, data: "x" })])];
  const [{ time }] = await soundFrames(matroska({ tracks: AUDIO, info: { TimestampScale: 20_833 }, body }));
  assert.equal(time, 86_399_999_999_998n * 20_833n);
});

Deno.test("track numbers need not be small or in order", async () => {
  const tracks = [{ CodecID: "A_AC3", TrackNumber: 70_000 }, { CodecID: "A_AC3", TrackNumber: 127 }];
  const frames = await framesIn([block({ track: 127, data: "a" }), block({ track: 70_000, data: "b" })], tracks);
  assert.deepEqual(frames.map(({ trackId }) => trackId), [1, 0]);
});

Deno.test("Void, CRC-32 and unknown elements are passed over at every level", async () => {
  const extras = [element("Void", noise(300)), element(0x4abc, noise(20)), element(0x1f000001, "later version")];
  const group = element("BlockGroup", [...extras, element("Block", bytesOf([0x81, 0, 0, 0, 2])), ...extras]);
  const first = element("Cluster", [
    element("CRC32", noise(4)),
    element("Timestamp", 0),
    ...extras,
    block({ data: [1] }),
    group,
    ...extras,
  ]);
  const body = [
    ...extras,
    first,
    ...extras,
    element("Void", new Uint8Array(9 << 20)),
    cluster(5, [block({ data: [3] })]),
    ...extras,
  ];
  const frames = await soundFrames(matroska({ tracks: AUDIO, body }));
  assert.deepEqual(frames.map(({ data }) => data[0]), [1, 2, 3]);
});

Deno.test("a cluster's timestamp counts also where it follows blocks", async () => {
  const body = [element("Cluster", [block({ ticks: 1, data: noise(3000) }), element("Timestamp", 500)])];
  const [{ time }] = await soundFrames(choppedSource(matroska({ tracks: AUDIO, body }), () => 64));
  assert.equal(time, 501n * MS);
});

Deno.test("a frame many times larger than the window comes whole", async () => {
  const large = noise(5 << 20);
  const frames = await framesIn([block({ data: "before" }), block({ data: large }), block({ data: "after" })]);
  assert.deepEqual(frames.map(({ data }) => data), [bytesOf("before"), large, bytesOf("after")]);
});

Deno.test("more frames than one table holds all arrive, in order", async () => {
  const laces = Array.from(
    { length: 40 },
    (_, lace) => block({ lacing: "fixed", frames: Array.from({ length: 256 }, (_, index) => [lace, index]) }),
  );
  const frames = await framesIn(laces);
  assert.deepEqual(
    frames.map(({ data }) => data[0] * 256 + data[1]),
    Array.from({ length: 40 * 256 }, (_, index) => index),
  );
});

const anySize = fc.oneof(fc.nat(40), fc.constantFrom(0, 127, 254, 255, 256, 510, 16_383), fc.nat(70_000));
const anyBlock = fc.record({
  track: fc.constantFrom(1, 2, 300),
  ticks: fc.integer({ min: -32768, max: 32767 }),
  key: fc.boolean(),
  lacing: fc.constantFrom(undefined, "xiph", "ebml", "fixed"),
  sizes: fc.array(anySize, { minLength: 1, maxLength: 6 }),
  group: fc.constantFrom(undefined, {}),
}).map(({ sizes, ...rest }) => {
  const lengths = !rest.lacing ? [sizes[0]] : rest.lacing === "fixed" ? sizes.map(() => sizes[0]) : sizes;
  return { ...rest, frames: lengths.map((length, index) => noise(length, rest.ticks + index)) };
});
const anyCluster = fc.record({ ticks: fc.nat(), sized: fc.boolean(), blocks: fc.array(anyBlock, { maxLength: 6 }) });

Deno.test("any lacing gives its frames back, wherever reads end and whichever way the file is read", async () => {
  const numbers = [1, 2, 300];
  const tracks = numbers.map((TrackNumber) => ({ CodecID: "A_AC3", TrackNumber, DefaultDuration: 1000 }));
  const anyReading = fc.record({
    seed: fc.nat(),
    longest: fc.constantFrom(7, 100, 5000, 1 << 20),
    way: fc.constantFrom("skip", "sequential", "auto", "pipe"),
    wanted: fc.subarray([0, 1, 2], { minLength: 1 }),
  });
  const property = fc.asyncProperty(fc.array(anyCluster, { maxLength: 4 }), anyReading, async (clusters, reading) => {
    const body = clusters.map(({ ticks, sized, blocks }) => {
      const children = [element("Timestamp", ticks), ...blocks.map(block)];
      return sized ? element("Cluster", children) : unknownSize("Cluster", children);
    });
    const file = concat([EBML_HEADER, unknownSize("Segment", [...headers(tracks), ...body])]);
    const expected = clusters.flatMap((cluster) =>
      cluster.blocks.flatMap(({ track, ticks, key, frames }) =>
        frames.map((data, index) => {
          const time = BigInt(cluster.ticks + ticks) * MS + BigInt(index * 1000);
          return { trackId: numbers.indexOf(track), time, key, data, duration: 1000n };
        })
      )
    ).filter(({ trackId }) => reading.wanted.includes(trackId));

    const random = randomNumbers(reading.seed);
    const source = choppedSource(file, () => 1 + random(reading.longest), { pipe: reading.way === "pipe" });
    const read = reading.way === "pipe" ? "auto" : reading.way;
    assert.deepEqual(await soundFrames(source, reading.wanted, { read }), expected);
  });
  await fc.assert(property, { seed: 9559, numRuns: 200 });
});
