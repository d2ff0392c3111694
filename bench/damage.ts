// How many intact frames mkvx, mkvextract and ffmpeg each recover from the same seeded damage.
import { Buffer } from "node:buffer";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { binaryElement, encodeUnsigned, unsignedElement } from "../lib/ebml/encode.ts";
import { Id } from "../lib/ebml/schema.ts";
import { type Frame, open } from "../mod.ts";
import { noise, randomNumbers } from "../tests/support/random.ts";
import { input } from "./inputs.ts";
import { BINARY, type Command, FFMPEG, printTable, run, SCRATCH, words } from "./measure.ts";

type Random = (limit: number) => number;

const SEEDS = 20;
const HEAD_SIZE = 8000;
const STRETCH = 70_000;
const UNKNOWN_SIZE = Uint8Array.of(0xff);
const FRAMES_PER_CLUSTER = 1500;

const TOOLS: Record<string, Command> = {
  mkvx: [BINARY, ...words("in.mkv tracks --raw 0:out")],
  mkvextract: words("mkvextract in.mkv tracks --raw 0:out"),
  ffmpeg: [...FFMPEG, ...words("-i in.mkv -map 0:0 -c copy -f data out")],
};

const somewhere = (file: Buffer, random: Random, length: number): number =>
  HEAD_SIZE + random(file.length - HEAD_SIZE - length);

const DAMAGE: Record<string, (file: Buffer, random: Random) => Buffer> = {
  "70 kB zeroed"(file, random): Buffer {
    const at = somewhere(file, random, STRETCH);
    return file.fill(0, at, at + STRETCH);
  },
  "10 × 2 kB overwritten"(file, random): Buffer {
    for (let count = 0; count < 10; count++) file.set(noise(2000, random(1e9)), somewhere(file, random, 2000));
    return file;
  },
  "100 bits flipped"(file, random): Buffer {
    for (let count = 0; count < 100; count++) file[somewhere(file, random, 1)] ^= 1 << random(8);
    return file;
  },
  "cut short": (file, random) => file.subarray(0, somewhere(file, random, 0)),
};

/** The same frames as a browser records them: no index, no sizes, and clusters of 30 seconds. */
function asRecording(file: Buffer, frames: readonly Frame[]): Buffer {
  const [segment, info, cluster] = [Id.Segment, Id.Info, Id.Cluster].map((id) => encodeUnsigned(id));
  const firstCluster = file.indexOf(cluster);
  const parts = [
    file.subarray(0, file.indexOf(segment)),
    segment,
    UNKNOWN_SIZE,
    file.subarray(file.lastIndexOf(info, firstCluster), firstCluster),
  ];
  const ticksOf = (index: number): number => Number(frames[index].time / 1_000_000n);
  frames.forEach(({ data }, index) => {
    const first = index - index % FRAMES_PER_CLUSTER;
    if (index === first) parts.push(cluster, UNKNOWN_SIZE, unsignedElement(Id.Timestamp, ticksOf(index)));
    const [trackOne, keyFrame] = [Uint8Array.of(0x81), Uint8Array.of(0x80)];
    parts.push(
      binaryElement(
        Id.SimpleBlock,
        Buffer.concat([trackOne, encodeUnsigned(ticksOf(index) - ticksOf(first), 2), keyFrame, data]),
      ),
    );
  });
  return Buffer.concat(parts);
}

function recovered(tool: Command, frames: readonly Frame[]): number {
  const path = join(SCRATCH, "out");
  rmSync(path, { force: true });
  run(tool);
  // Strings are searched many times faster than buffers.
  const output = existsSync(path) ? readFileSync(path, "latin1") : "";
  let at = 0;
  return frames.filter(({ data }) => {
    const found = output.indexOf(String.fromCharCode(...data), at);
    if (found >= 0) at = found + data.length;
    return found >= 0;
  }).length;
}

export async function damage(): Promise<void> {
  const unlaced = readFileSync(input("speech-ffmpeg.mka"));
  await using source = await open(unlaced);
  const frames = await Array.fromAsync(source.frames());
  const files = {
    mkvmerge: readFileSync(input("speech.mka")),
    ffmpeg: unlaced,
    "a browser": asRecording(unlaced, frames),
  };
  const rows: (string | number)[][] = [];
  for (const [layout, file] of Object.entries(files)) {
    for (const [name, apply] of Object.entries(DAMAGE)) {
      const runs = Array.from({ length: SEEDS }, (_, seed) => {
        writeFileSync(join(SCRATCH, "in.mkv"), apply(Buffer.from(file), randomNumbers(seed)));
        return Object.values(TOOLS).map((tool) => recovered(tool, frames));
      });
      const shares = runs[0].map((_, tool) =>
        runs.reduce((sum, counts) => sum + counts[tool], 0) / SEEDS / frames.length
      );
      const behind = runs.filter(([ours, ...theirs]) => ours < Math.max(...theirs)).length;
      rows.push([layout, name, ...shares.map((share) => `${(100 * share).toFixed(1)}%`), `${behind} of ${SEEDS}`]);
    }
  }
  printTable(["laid out as by", "damage", ...Object.keys(TOOLS), "runs where a peer got more"], rows);
}
