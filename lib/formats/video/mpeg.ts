import { FrameFlag } from "../../../core-as/layouts/scanner.ts";
import type { FrameBatch } from "../../core/frame-batch.ts";
import type { TrackFormat, TrackWriter, WriterContext } from "../format.ts";
import { FULL_RAW, writeFrames } from "../raw.ts";
import { nextFlagged } from "./codec-state.ts";

// Start codes (ITU-T H.262, table 6-1).
const SEQUENCE_HEADER = 0xb3;
const EXTENSION = 0xb5;
const START_CODE_SIZE = 4;
/** A longer header is written only once, or tiny key frames could multiply it into a gigantic output. */
const MAX_REPEATED_SIZE = 4096;

function startCodeAt(bytes: Uint8Array, at: number): number | undefined {
  return bytes[at] === 0 && bytes[at + 1] === 0 && bytes[at + 2] === 1 ? bytes[at + 3] : undefined;
}

/** The sequence header that starts a frame, with its extensions. Nothing if no other start code ends it. */
function sequenceHeaderOf(frame: Uint8Array): Uint8Array | undefined {
  for (let at = START_CODE_SIZE; at < Math.min(frame.length, MAX_REPEATED_SIZE); at++) {
    if ((startCodeAt(frame, at) ?? EXTENSION) !== EXTENSION) return frame.slice(0, at);
  }
}

/** Muxers may move the sequence header to the private data. Each key frame that lacks one gets the latest back. */
export const MPEG_1_2: TrackFormat = {
  description: "MPEG-1/-2 elementary stream",
  createWriter({ track, output }: WriterContext): TrackWriter {
    let header = track.codecPrivate;
    return {
      write(frames: FrameBatch): void {
        const next = (from: number): number => nextFlagged(frames, from, FrameFlag.Key | FrameFlag.HasCodecState);
        let start = 0;
        for (let index = next(0); index < frames.count; index = next(index + 1)) {
          header = frames.codecState(index)?.slice() ?? header;
          if (!frames.has(index, FrameFlag.Key)) continue;
          if (startCodeAt(frames.data(index), 0) === SEQUENCE_HEADER) {
            if (header.length > 0) header = sequenceHeaderOf(frames.data(index)) ?? header;
            continue;
          }
          writeFrames(output, frames.slice(start, index));
          start = index;
          output.write(header);
          if (header.length > MAX_REPEATED_SIZE) header = new Uint8Array();
        }
        writeFrames(output, frames.slice(start));
      },
    };
  },
};

/** The private data holds the headers up to the video object layer, which is all that the frames lack. */
export const MPEG_4: TrackFormat = { ...FULL_RAW, description: "MPEG-4 part 2 elementary stream" };
