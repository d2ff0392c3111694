import { open } from "../../mod.ts";
import { block, cluster, matroska } from "./matroska.ts";
import { scratch } from "./scratch.ts";

export const ms = (count) => BigInt(count) * 1_000_000n;

export const VIDEO = { CodecID: "V_AV1", DefaultDuration: 100_000_000 };
export const AUDIO = { CodecID: "A_AC3", DefaultDuration: 50_000_000 };
export const SUBTITLES = { CodecID: "S_TEXT/UTF8" };

/** Clusters of a second each: video at 10 frames a second, with a key frame every `gop` seconds. */
export function videoClusters({ length = 10, gop = 2, start = 0n, more = () => [] } = {}) {
  return Array.from({ length }, (_, second) =>
    cluster(start + BigInt(1000 * second), [
      ...Array.from(
        { length: 10 },
        (_, frame) => block({ ticks: 100 * frame, key: frame === 0 && second % gop === 0, data: `${second}.${frame}` }),
      ),
      ...more(second),
    ]));
}

export function film({ tracks = [VIDEO], info, metadata = [], ...clusters } = {}) {
  return matroska({ tracks, info, body: [...metadata, ...videoClusters(clusters)] });
}

/** All that the library can read of a file, with what `verify` finds wrong. */
export async function contentOf(bytes) {
  await using file = await open(bytes);
  const frames = await Array.fromAsync(file.frames());
  return {
    bytes,
    info: file.info,
    tracks: file.tracks,
    frames,
    /** Each frame as `data@milliseconds`, by track ID. */
    outline: file.tracks.map(({ id }) =>
      frames.filter(({ trackId }) => trackId === id)
        .map(({ data, time }) => `${new TextDecoder().decode(data)}@${Number(time) / 1e6}`)
    ),
    editions: await file.chapters(),
    tags: await file.tags(),
    attachments: await file.attachments(),
    faults: (await file.verify()).map(({ message }) => message),
  };
}

/** Splits into files, and reads each part back. */
export async function splitOf(input, request) {
  using folder = scratch();
  const warnings = [];
  await using file = await open(input, { onWarning: ({ message }) => warnings.push(message) });
  const result = await file.split({ ...request, to: ({ index }) => folder.path(`${index}.mkv`) });
  const parts = [];
  for (const part of result.parts) parts.push({ ...part, ...await contentOf(folder.bytes(`${part.index}.mkv`)) });
  return { parts, warnings };
}

/** Where the parts start, in milliseconds. */
export async function startsOf(input, request) {
  await using file = await open(input);
  const { parts } = await file.split({ ...request, dryRun: true, to: () => new WritableStream() });
  return parts.map(({ start }) => Number(start) / 1e6);
}
