// Builds a block anew from its frames, where the stored one cannot be copied (RFC 9559, section 10).
import { FrameField, FrameFlag } from "../../../core-as/layouts/scanner.ts";
import { concat } from "../../bytes.ts";
import type { FrameBatch } from "../../core/frame-batch.ts";
import type { Region } from "../../core/region.ts";
import { binaryElement, encodeHeader, encodeUnsigned, masterElement, unsignedElement } from "../../ebml/encode.ts";
import { readHeader } from "../../ebml/header.ts";
import { Id } from "../../ebml/schema.ts";
import { divideRounded, type Nanoseconds } from "../../time/clock.ts";

const XIPH_LACING = 0x02;
const XIPH_CONTINUES = 255;
const GROUP_FIELDS = FrameFlag.HasDuration | FrameFlag.HasAdditions | FrameFlag.HasCodecState;

/**
 * Points `frames`, which are some or all of one block's, at a new block in `region` that holds only them. Its relative
 * timestamp is left for the writer.
 */
export function rebuildBlock(frames: FrameBatch, trackNumber: number, scale: Nanoseconds, region: Region): void {
  const block = encodeBlock(frames, trackNumber, scale);
  const pointer = region.reserve(block.length);
  const { bytes, view } = frames.core;
  bytes.set(block, pointer);
  for (let index = 0; index < frames.count; index++) {
    const record = frames.record(index);
    view.setUint32(record + FrameField.Block, pointer, true);
    view.setUint32(record + FrameField.BlockSize, block.length, true);
    view.setUint16(record + FrameField.LaceIndex, index, true);
  }
}

function encodeBlock(frames: FrameBatch, trackNumber: number, scale: Nanoseconds): Uint8Array {
  const indexes = Array.from({ length: frames.count }, (_, index) => index);
  const padding = indexes.map((index) => frames.discardPadding(index)).find((each) => each !== 0n);
  const isGrouped = frames.has(0, GROUP_FIELDS) || padding !== undefined;
  const bit = (flag: FrameFlag): number => frames.has(0, flag) ? flag : 0;
  const flags = bit(FrameFlag.Invisible) | (frames.count > 1 ? XIPH_LACING : 0) |
    (isGrouped ? 0 : bit(FrameFlag.Key) | bit(FrameFlag.Discardable));
  const body = concat([
    // A track number is written as a size is.
    encodeHeader(Id.Block, trackNumber).subarray(1),
    Uint8Array.of(0, 0, flags, ...frames.count > 1 ? [frames.count - 1] : []),
    ...indexes.slice(0, -1).map((index) => xiphSize(frames.size(index))),
    ...indexes.map((index) => frames.data(index)),
  ]);
  if (!isGrouped) return binaryElement(Id.SimpleBlock, body);

  const duration = divideRounded(frames.duration(0) * BigInt(frames.count), scale);
  return masterElement(Id.BlockGroup, [
    binaryElement(Id.Block, body),
    frames.has(0, FrameFlag.HasAdditions) ? storedElement(frames, FrameField.Additions) : undefined,
    frames.has(0, FrameFlag.HasDuration) ? unsignedElement(Id.BlockDuration, duration) : undefined,
    // Zero stands for a reference that is not known.
    frames.has(0, FrameFlag.Key) ? undefined : unsignedElement(Id.ReferenceBlock, 0),
    frames.has(0, FrameFlag.HasCodecState) ? storedElement(frames, FrameField.CodecState) : undefined,
    padding ? binaryElement(Id.DiscardPadding, encodeUnsigned(BigInt.asUintN(64, padding), 8)) : undefined,
  ]);
}

function xiphSize(size: number): Uint8Array {
  const bytes = new Uint8Array(Math.floor(size / XIPH_CONTINUES) + 1).fill(XIPH_CONTINUES);
  bytes[bytes.length - 1] = size % XIPH_CONTINUES;
  return bytes;
}

function storedElement(frames: FrameBatch, field: FrameField): Uint8Array {
  const { bytes, view } = frames.core;
  const start = view.getUint32(frames.record(0) + field, true);
  const { length, size } = readHeader(bytes, start)!;
  return bytes.subarray(start, start + length + size);
}
