import { FrameField } from "../layouts/scanner";
import { copyBytes } from "./copy";
import { IvfSize } from "../layouts/video";

// An OBU's first byte (AV1, section 5.3.2).
const OBU_TYPE_BITS: u32 = 0x78;
const OBU_TEMPORAL_DELIMITER: u32 = 0x10;
const OBU_HAS_SIZE: u32 = 0x02;
const TIMESTAMP_OFFSET = 4;

/**
 * Copies each frame to `to` behind its u32 size and i64 time. AV1 gets back the temporal delimiter that Matroska
 * leaves out. Returns the bytes written.
 */
export function frameIvf(frames: usize, count: u32, ticksPerNanosecond: f64, isAv1: bool, to: usize): u32 {
  const start = to;
  for (const end = frames + count * FrameField.RecordSize; frames < end; frames += FrameField.RecordSize) {
    const data = load<u32>(frames, FrameField.Data);
    const size = load<u32>(frames, FrameField.Size);
    const isDelimited = size > 0 && (load<u8>(data) & OBU_TYPE_BITS) == OBU_TEMPORAL_DELIMITER;
    const added: u32 = isAv1 && !isDelimited ? IvfSize.TemporalDelimiter : 0;
    const ticks = floor<f64>(<f64> load<i64>(frames, FrameField.Time) * ticksPerNanosecond + 0.5);
    store<u32>(to, added + size);
    store<i64>(to, <i64> ticks, TIMESTAMP_OFFSET);
    to += IvfSize.FrameHeader;
    store<u16>(to, <u16> (OBU_TEMPORAL_DELIMITER | OBU_HAS_SIZE));
    copyBytes(to + added, data, size);
    to += added + size;
  }
  return <u32> (to - start);
}
