// Counts the samples of Opus and Vorbis packets. Each kernel stores an i64 granule position for each frame, stops at
// the first that is no valid packet, and returns how many came before it.
import { FrameField, FrameFlag } from "../layouts/scanner";
import { SampleClockField } from "../layouts/ogg";

/** Samples at 48 kHz in an Opus frame, by the configuration number (RFC 6716, section 3.1). */
// deno-fmt-ignore
const OPUS_FRAME_SAMPLES = memory.data<u16>([
  480, 960, 1920, 2880, 480, 960, 1920, 2880, 480, 960, 1920, 2880, // SILK
  480, 960, 480, 960, // hybrid
  120, 240, 480, 960, 120, 240, 480, 960, 120, 240, 480, 960, 120, 240, 480, 960, // CELT
]);
const MAX_OPUS_SAMPLES: u32 = 5760;

const enum OpusCode {
  OneFrame = 0,
  CountedFrames = 3,
}

function advance(clock: usize, frame: usize, samples: u32): i64 {
  const isPadded = (load<u16>(frame, FrameField.Flags) & FrameFlag.HasDiscardPadding) != 0;
  const padding = isPadded
    ? load<i64>(clock, SampleClockField.Padding) + load<i64>(frame, FrameField.DiscardPadding)
    : 0;
  store<i64>(clock, max<i64>(padding, 0), SampleClockField.Padding);
  const granule = load<i64>(clock, SampleClockField.Samples) + samples;
  store<i64>(clock, granule, SampleClockField.Samples);
  return granule;
}

/** 0 for what is no valid packet. */
export function opusSamples(data: usize, size: u32): u32 {
  if (size == 0) return 0;
  const tableOfContents: u32 = load<u8>(data);
  const code = tableOfContents & 3;
  let samples: u32 = load<u16>(OPUS_FRAME_SAMPLES + 2 * (tableOfContents >> 3));
  if (code == OpusCode.OneFrame) return samples;
  samples *= code != OpusCode.CountedFrames ? 2 : size < 2 ? 0 : <u32> load<u8>(data, 1) & 0x3f;
  return samples > MAX_OPUS_SAMPLES ? 0 : samples;
}

export function opusGranules(clock: usize, frames: usize, count: u32, granules: usize): u32 {
  for (let index: u32 = 0; index < count; index++, frames += FrameField.RecordSize) {
    const samples = opusSamples(load<u32>(frames, FrameField.Data), load<u32>(frames, FrameField.Size));
    if (samples == 0) return index;
    store<i64>(granules + 8 * index, advance(clock, frames, samples));
  }
  return count;
}

/** Vorbis I, section 4.3.8: a packet gives the samples from the middle of the last window to that of its own. */
export function vorbisGranules(clock: usize, frames: usize, count: u32, granules: usize): u32 {
  const modeMask = load<u32>(clock, SampleClockField.ModeMask);
  for (let index: u32 = 0; index < count; index++, frames += FrameField.RecordSize) {
    const firstByte: u32 = load<u8>(load<u32>(frames, FrameField.Data));
    let samples: u32 = 0;
    // Decoders pass over empty packets and repeated headers.
    if (load<u32>(frames, FrameField.Size) > 0 && (firstByte & 1) == 0) {
      const blockSize: u32 = load<u16>(clock + 2 * (firstByte >> 1 & modeMask), SampleClockField.BlockSizes);
      if (blockSize == 0) return index;
      const previous = load<u32>(clock, SampleClockField.PreviousBlockSize);
      if (previous > 0) samples = (previous + blockSize) / 4;
      store<u32>(clock, blockSize, SampleClockField.PreviousBlockSize);
    }
    store<i64>(granules + 8 * index, advance(clock, frames, samples));
  }
  return count;
}
