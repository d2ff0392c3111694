// Work on a table of frames that any format may need.
import { Capacity, FrameField } from "../layouts/scanner";
import { copyBytes } from "./copy";

const nextRecords = memory.data(Capacity.Tracks * 4, 4);

export function totalFrameSize(frames: usize, count: u32): u32 {
  let total: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    total += load<u32>(frames + index * FrameField.RecordSize, FrameField.Size);
  }
  return total;
}

/** Copies the frames' bytes to `to`, one after another. Returns how many. */
export function gather(frames: usize, count: u32, to: usize): u32 {
  const start = to;
  for (const end = frames + count * FrameField.RecordSize; frames < end; frames += FrameField.RecordSize) {
    const size = load<u32>(frames, FrameField.Size);
    copyBytes(to, load<u32>(frames, FrameField.Data), size);
    to += size;
  }
  return <u32> (to - start);
}

/** Copies each frame to `to` behind a prefix, and points its record there. Undoes header stripping. */
export function prefixFrames(frames: usize, count: u32, prefix: usize, prefixSize: u32, to: usize): void {
  for (const end = frames + count * FrameField.RecordSize; frames < end; frames += FrameField.RecordSize) {
    const size = load<u32>(frames, FrameField.Size);
    copyBytes(to, prefix, prefixSize);
    copyBytes(to + prefixSize, load<u32>(frames, FrameField.Data), size);
    store<u32>(frames, to, FrameField.Data);
    store<u32>(frames, prefixSize + size, FrameField.Size);
    to += prefixSize + size;
  }
}

/** Copies the records to `sorted` by track ID, each track's in their order, and stores each track's u32 count. */
export function sortByTrack(frames: usize, count: u32, trackCount: u32, sorted: usize, counts: usize): void {
  const end = frames + count * FrameField.RecordSize;
  memory.fill(counts, 0, 4 * trackCount);
  for (let frame = frames; frame < end; frame += FrameField.RecordSize) {
    const counter = counts + 4 * <usize> load<u16>(frame, FrameField.Track);
    store<u32>(counter, load<u32>(counter) + 1);
  }
  for (let track: u32 = 0; track < trackCount; track++) {
    store<u32>(nextRecords + 4 * track, sorted);
    sorted += load<u32>(counts + 4 * track) * FrameField.RecordSize;
  }
  for (let frame = frames; frame < end; frame += FrameField.RecordSize) {
    const next = nextRecords + 4 * <usize> load<u16>(frame, FrameField.Track);
    const record = load<u32>(next);
    for (let at = 0; at < FrameField.RecordSize; at += 8) store<u64>(record + at, load<u64>(frame + at));
    store<u32>(next, record + FrameField.RecordSize);
  }
}
