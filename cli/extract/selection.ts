import { languageMatcher, type MatroskaFile, MkvxError, type Track } from "../../mod.ts";
import type { ExtractFlags } from "./flags.ts";

const EVERY_TRACK = "-1";

/** What the kinds and filters ask for. */
export interface Selection {
  attachments: boolean;
  chapters: boolean;
  tags: boolean;
  /** The tracks to extract, and those whose timestamps to write. Refuses an ID that the file lacks. */
  tracksOf(file: MatroskaFile): { tracks: Track[]; timestamps: Track[] };
}

function valuesOf(option: string, lists: readonly string[] | undefined): string[] | undefined {
  const values = lists?.flatMap((list) => list.split(",")).map((value) => value.trim()).filter(Boolean);
  if (values?.length === 0) throw new MkvxError("invalid-argument", `${option} needs a value`);
  return values;
}

function idsOf(values: readonly string[] = [EVERY_TRACK]): number[] | undefined {
  const faulty = values.find((value) => !/^\d+$/.test(value) && value !== EVERY_TRACK);
  if (faulty) throw new MkvxError("invalid-argument", `--id ${faulty}: give track IDs as in 0,2, or -1 for all`);
  return values.includes(EVERY_TRACK) ? undefined : values.map(Number);
}

function plain(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, "");
}

/** `h264`, `H.264`, `avc` and `V_MPEG4/ISO/AVC` all name one codec, and `ac3` is not `eac3`. */
function codecNames({ codec, codecId, extension = "" }: Track): string[] {
  const idParts = codecId.replace(/^._/, "").split("/");
  return [codec, ...codec.split("/"), ...codec.split(" "), codecId, idParts[0], idParts.at(-1)!, extension].map(plain);
}

export async function selectionOf(flags: ExtractFlags): Promise<Selection> {
  const ids = idsOf(valuesOf("--id", flags.id));
  const codecs = valuesOf("--codec", flags.codec)?.map(plain);
  const languages = flags.lang && await Promise.all(valuesOf("--lang", flags.lang)!.map(languageMatcher));
  const passes = (track: Track): boolean =>
    (ids?.includes(track.id) ?? true) &&
    (codecs?.some((codec) => codecNames(track).includes(codec)) ?? true) &&
    (languages?.some((matches) => matches(track.language)) ?? true) &&
    (!flags.forced || track.forced) && (!flags.default || track.default);

  const types: Partial<Record<Track["type"], boolean>> = {
    video: flags.video,
    audio: flags.audio || flags.perChapter,
    subtitles: flags.subs,
  };
  const hasType = Object.values(types).some(Boolean);
  const hasKind = hasType || flags.attachments || flags.chapters || flags.tags || flags.timestamps;
  const hasFilter = flags.id || codecs || languages || flags.forced || flags.default;
  const everything = !hasKind && !hasFilter;
  // Filters are about tracks, so `--id 2 --chapters` means track 2 and the chapters.
  const wantsTracks = hasType || everything || (hasFilter && !flags.timestamps);

  return {
    attachments: flags.attachments ?? everything,
    chapters: flags.chapters ?? everything,
    tags: flags.tags ?? everything,
    tracksOf({ name, tracks }): ReturnType<Selection["tracksOf"]> {
      const missing = ids?.find((id) => id >= tracks.length);
      if (missing !== undefined) {
        const known = ["none", "only 0"][tracks.length] ?? `0 to ${tracks.length - 1}`;
        const advice = `the file has ${known}; see "mkvx info ${name}"`;
        throw new MkvxError("invalid-argument", `${name}: no track ${missing} (${advice})`);
      }
      const chosen = tracks.filter((track) => (!hasType || types[track.type]) && passes(track));
      return { tracks: wantsTracks ? chosen : [], timestamps: flags.timestamps || everything ? chosen : [] };
    },
  };
}
