// What mkvmerge calls a codec that a track names only by a FourCC in its private data.
import { toHex } from "../../bytes.ts";
import type { TrackHeader } from "../../matroska/tracks.ts";
import { compressionOf, FOURCC_SIZE } from "./bitmap-info.ts";
import { ATOM_HEADER_SIZE } from "./quicktime-layout.ts";

/** The FourCCs to which mkvmerge gives a name. */
const NAMES: readonly [fourCc: RegExp, name: string][] = [
  [/^(xvid|divx|dx50|fmp4|mp4v|3iv2)/i, "MPEG-4p2"],
  [/^(avc.|[hx]264)/i, "AVC/H.264/MPEG-4p10"],
  [/^(hevc|hvc1|hev1)/i, "HEVC/H.265/MPEG-H"],
  [/^(mpg[12]|mp[12]v)/i, "MPEG-1/2"],
  [/^wvc1/i, "VC-1"],
  [/^vp80/i, "VP8"],
  [/^vp90/i, "VP9"],
  [/^av01/i, "AV1"],
  [/^cvid/i, "Cinepak"],
  [/^svq3/i, "Sorenson v3"],
  [/^ap(c[hnso]|4h)/i, "ProRes"],
  [/^drac/i, "Dirac"],
  [/^theo/i, "Theora"],
  [/^rv[1-4]0/i, "RealVideo"],
];

function nameOf(bytes: Uint8Array): string | undefined {
  if (bytes.length < FOURCC_SIZE) return undefined;
  const fourCc = String.fromCharCode(...bytes).replace(/[^ -~]/g, "?");
  return NAMES.find(([pattern]) => pattern.test(fourCc))?.[1] ?? `0x${toHex(bytes)} "${fourCc}"`;
}

export function vfwName({ codecId, codecPrivate }: TrackHeader): string {
  return nameOf(compressionOf(codecPrivate)) ?? codecId;
}

export function quickTimeName({ codecId, codecPrivate }: TrackHeader): string {
  return nameOf(codecPrivate.subarray(ATOM_HEADER_SIZE - FOURCC_SIZE, ATOM_HEADER_SIZE)) ?? codecId;
}
