// Fetches subtitle blocks where the cues point. All are fetched and checked before the first is handed over, so that
// at any doubt a walk can still start from the beginning.
import { type BatchOrigin, FrameBatch } from "../../core/frame-batch.ts";
import type { Pointer } from "../../core/kernels.ts";
import { readHeader } from "../../ebml/header.ts";
import { damageMessage, MkvxError } from "../../errors.ts";
import type { Reader } from "../../io/reader.ts";
import { dataStartOf, endOf } from "../head.ts";
import type { Segment } from "../segment.ts";
import type { TrackEntry } from "../tracks.ts";
import { CLUSTER_PEEK, parseClusterStart } from "./cue-target.ts";
import { type CompleteIndex, proveIndex } from "./index-proof.ts";
import { Pacer } from "../../io/pacer.ts";
import { MAX_SEQUENTIAL_READ, MIN_COST_PER_BYTE } from "./read-planner.ts";
import { startScanner } from "./scanner.ts";

interface FetchedBlock {
  pointer: Pointer;
  length: number;
  position: number;
  clusterPosition: number;
  clusterTicks: bigint;
}

const CONCURRENT_READS = 8;
/** Holds most text subtitles whole. */
const BLOCK_PEEK = 1024;
const MAX_HELD_BYTES = 40 * 1024 * 1024;
/** In milliseconds. A fetch this short is never worth giving up. */
const NEGLIGIBLE_TIME = 50;

/** The frames of `entries`, a block to a batch; nothing if the cues cannot be trusted or a walk would be faster. */
export async function readIndexed(
  segment: Segment,
  origin: BatchOrigin,
  entries: readonly TrackEntry[],
  signal: AbortSignal | undefined,
): Promise<Iterable<FrameBatch> | undefined> {
  const { reader } = segment;
  const walkTime = reader.size * MIN_COST_PER_BYTE + reader.size / MAX_SEQUENTIAL_READ * reader.latency;
  // The proof takes a few reads of its own.
  if (reader.latency > 1 && reader.size < 4 * CONCURRENT_READS * MAX_SEQUENTIAL_READ) return undefined;
  try {
    const index = await proveIndex(segment, entries);
    const budget = Math.max(walkTime, NEGLIGIBLE_TIME);
    if (!index || 2 * index.cues.length / CONCURRENT_READS * reader.latency > budget) return undefined;
    const blocks = await fetchBlocks(segment, origin, index, signal);
    startScanner(origin.core, segment, entries.map(({ track }) => track.id));
    return blocks && agree(segment, origin, blocks, index) ? scanEach(origin, blocks) : undefined;
  } catch (error) {
    if (error instanceof MkvxError && error.code === "limit-exceeded") return undefined;
    origin.warn({ code: "damaged", message: `${damageMessage(error)}; the index is not used` });
    return undefined;
  }
}

function wrongCues(fileName: string, position: number): MkvxError {
  return new MkvxError("damaged", `${fileName}: what a cue points to is not at byte ${position}`);
}

async function fetchBlocks(
  segment: Segment,
  { core }: BatchOrigin,
  { cues }: CompleteIndex,
  signal: AbortSignal | undefined,
): Promise<FetchedBlock[] | undefined> {
  const { reader } = segment;
  const pacer = new Pacer(signal);
  const blocks: FetchedBlock[] = [];
  let heldBytes = 0;
  let next = 0;
  let failed = false;

  async function fetchBlock({ clusterOffset, blockOffset }: typeof cues[0]): Promise<FetchedBlock | undefined> {
    const clusterPosition = dataStartOf(segment.head.segment) + clusterOffset;
    const cluster = parseClusterStart(
      await readExactly(reader, clusterPosition, CLUSTER_PEEK),
      reader.name,
      clusterPosition,
    );
    if (!cluster) throw wrongCues(reader.name, clusterPosition);

    const position = dataStartOf(cluster) + blockOffset;
    let bytes = await readExactly(reader, position, BLOCK_PEEK);
    const block = readHeader(bytes);
    const length = block ? block.length + block.size : Infinity;
    if (position + length > Math.min(endOf(cluster), reader.size)) throw wrongCues(reader.name, position);
    heldBytes += length;
    if (cluster.ticks === undefined || heldBytes > MAX_HELD_BYTES) return undefined;
    if (length > bytes.length) bytes = await readExactly(reader, position, length);
    const pointer = core.store(bytes.subarray(0, length));
    return { pointer, length, position, clusterPosition, clusterTicks: cluster.ticks };
  }

  async function work(): Promise<void> {
    while (next < cues.length && !failed) {
      const index = next++;
      const block = await fetchBlock(cues[index]);
      if (block) blocks[index] = block;
      else failed = true;
      if (pacer.isDue(performance.now())) await pacer.pause();
    }
  }

  // No worker may outlive this call, since each writes to the core.
  const workers = Array.from({ length: CONCURRENT_READS }, () => work().finally(() => next = cues.length));
  for (const result of await Promise.allSettled(workers)) if (result.status === "rejected") throw result.reason;
  return failed ? undefined : blocks;
}

/** Unlike `readRange`, reads no more than it is asked to. */
async function readExactly(reader: Reader, position: number, length: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(length);
  let filled = 0;
  for (let read = 1; read > 0 && filled < length; filled += read) {
    read = await reader.read(bytes.subarray(filled), position + filled);
  }
  return bytes.subarray(0, filled);
}

function scanOne(origin: BatchOrigin, block: FetchedBlock): FrameBatch | undefined {
  const { kernels } = origin.core;
  kernels.clearFrames();
  const isSound = kernels.scanBlock(
    block.pointer,
    block.length,
    block.position,
    block.clusterPosition,
    block.clusterTicks,
  );
  return isSound && kernels.getFrameCount() > 0
    ? new FrameBatch(origin, kernels.getFrameTable(), kernels.getFrameCount())
    : undefined;
}

/** Whether each block is what its cue says, and all add up to the stated bytes. */
function agree(segment: Segment, origin: BatchOrigin, blocks: FetchedBlock[], index: CompleteIndex): boolean {
  const bytesLeft = new Map(index.frameBytes);
  return blocks.every((block, place) => {
    const frame = scanOne(origin, block);
    if (!frame) throw wrongCues(segment.name, block.position);
    const { ticks, trackNumber } = index.cues[place];
    const { id, number } = segment.entries[frame.trackId(0)].track;
    if (bytesLeft.has(id)) bytesLeft.set(id, bytesLeft.get(id)! - frame.size(0));
    if (number !== trackNumber) throw wrongCues(segment.name, block.position);
    return frame.count === 1 && frame.time(0) === ticks * segment.info.timestampScale;
  }) && [...bytesLeft.values()].every((bytes) => bytes === 0);
}

function* scanEach(origin: BatchOrigin, blocks: FetchedBlock[]): Generator<FrameBatch, void> {
  for (const block of blocks) yield scanOne(origin, block)!;
}
