import { viewOf } from "../../bytes.ts";
import type { FrameBatch } from "../../core/frame-batch.ts";
import { Region } from "../../core/region.ts";
import type { TrackHeader } from "../../matroska/tracks.ts";
import { littleEndian, u16, u32 } from "../fields.ts";
import type { FormatRequest, TrackFormat, TrackWriter, WriterContext } from "../format.ts";
import { writeFrames } from "../raw.ts";
import { badCodecPrivate, sampleLayoutOf } from "./track.ts";
import { w64Head, wavHead } from "./wav-head.ts";

const enum FormatTag {
  Pcm = 0x0001,
  MicrosoftAdpcm = 0x0002,
  Float = 0x0003,
  ImaAdpcm = 0x0011,
  Gsm = 0x0031,
  Extensible = 0xfffe,
}

/** Byte offsets in WAVEFORMATEX. */
const enum FormatField {
  Tag = 0,
  BlockAlign = 12,
  ExtraSize = 16,
  /** The first of the extra fields of the ADPCM and GSM formats. */
  SamplesPerBlock = 18,
  /** The GUID of WAVEFORMATEXTENSIBLE, which starts with the real format tag. */
  SubFormat = 24,
}

/** The format tags that mkvmerge has names for. */
const ACM_NAMES: Record<number, string> = {
  0x0001: "PCM",
  0x0003: "PCM",
  0x0050: "MP2",
  0x0055: "MP3",
  0x00ff: "AAC",
  0x2000: "AC-3",
  0x2001: "DTS",
  0x566f: "Vorbis",
};

/** 0 if the format is too short to have it. */
function formatField(format: Uint8Array, field: FormatField): number {
  return field + 2 <= format.length ? viewOf(format).getUint16(field, true) : 0;
}

export function acmName({ codecPrivate }: TrackHeader): string {
  const outerTag = formatField(codecPrivate, FormatField.Tag);
  const tag = outerTag === FormatTag.Extensible ? formatField(codecPrivate, FormatField.SubFormat) : outerTag;
  return ACM_NAMES[tag] ?? `unknown, format tag 0x${tag.toString(16).padStart(4, "0")}`;
}

function waveFormatOf(context: WriterContext): Uint8Array {
  const { codecId, codecPrivate } = context.track;
  if (codecId === "A_MS/ACM") {
    if (codecPrivate.length < FormatField.ExtraSize) throw badCodecPrivate(context, "ACM");
    return codecPrivate;
  }
  const { sampleRate, channels, bitDepth, sampleSize } = sampleLayoutOf(context);
  const isFloat = codecId === "A_PCM/FLOAT/IEEE";
  return littleEndian({
    tag: u16(isFloat ? FormatTag.Float : FormatTag.Pcm),
    channels: u16(channels),
    sampleRate: u32(sampleRate),
    bytesPerSecond: u32(sampleRate * channels * sampleSize),
    blockAlign: u16(channels * sampleSize),
    bitsPerSample: u16(bitDepth),
    ...isFloat && { extraSize: u16(0) },
  });
}

/** Nothing for integer PCM, which needs no count, and where the size does not tell it. */
function sampleCountOf(format: Uint8Array, dataSize: number): number | undefined {
  const tag = formatField(format, FormatField.Tag);
  const hasBlocks = [FormatTag.MicrosoftAdpcm, FormatTag.ImaAdpcm, FormatTag.Gsm].includes(tag);
  const samplesPerBlock = hasBlocks
    ? formatField(format, FormatField.SamplesPerBlock)
    : Number(tag === FormatTag.Float);
  const blockAlign = formatField(format, FormatField.BlockAlign);
  return samplesPerBlock && blockAlign ? Math.floor(dataSize / blockAlign) * samplesPerBlock : undefined;
}

/** Writes big-endian samples as little-endian ones, also where a sample is split over two frames. */
function swappingWriter(context: WriterContext): TrackWriter {
  const { core, output } = context;
  const { sampleSize } = sampleLayoutOf(context);
  const gathered = new Region(core);
  let held = 0;
  return {
    write(frames: FrameBatch): void {
      const from = gathered.reserve(held + frames.totalSize(), held);
      const size = held + core.kernels.gather(frames.pointer, frames.count, from + held);
      held = size % sampleSize;
      core.kernels.swapBytes(from, size - held, sampleSize, output.reserve(size));
      output.advance(size - held);
      core.bytes.copyWithin(from, from + size - held, from + size);
    },
    finish: () => gathered.free(),
  };
}

function isW64({ path = "" }: FormatRequest): boolean {
  return /\.w64$/i.test(path);
}

function createWriter(context: WriterContext): TrackWriter {
  const { output, track } = context;
  const format = waveFormatOf(context);
  const head = (dataSize?: number): Uint8Array => {
    const sampleCount = dataSize === undefined ? undefined : sampleCountOf(format, dataSize);
    return (isW64(context) ? w64Head : wavHead)({ format, sampleCount, dataSize });
  };
  output.write(head(output.seekable ? 0 : undefined));
  const headSize = output.size;
  const swapper = track.codecId === "A_PCM/INT/BIG" ? swappingWriter(context) : undefined;
  return {
    write: swapper?.write ?? ((frames) => writeFrames(output, frames)),
    finish(): void {
      swapper?.finish?.();
      if (output.seekable) output.patch(0, head(output.size - headSize));
    },
  };
}

export const WAV: TrackFormat = { description: "WAV", extension: "wav", createWriter };
