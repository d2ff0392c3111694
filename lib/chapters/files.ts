import { encodeUtf8 } from "../bytes.ts";
import { damageMessage, type ErrorCode, MkvxError, type Warning } from "../errors.ts";
import { type FileSystem, type FileSystemLoader, STANDARD_STREAM } from "../io/file-system.ts";
import { type Input, openInput, pathOf } from "../io/input.ts";
import { type Destination, nameOf, OutputSet } from "../io/output-set.ts";
import { Reader } from "../io/reader.ts";
import { limitExceeded, LIMITS } from "../limits.ts";
import { type MatroskaFile, openFile, type OpenOptions } from "../matroska-file.ts";
import { locateEbmlHeader } from "../matroska/head.ts";
import type { SegmentInfo } from "../matroska/info.ts";
import type { Progress } from "../matroska/walk/pass.ts";
import type { ChapterFormat } from "./formats/table.ts";
import type { Edition } from "./model.ts";
import { Report, type ReportOptions } from "./report.ts";
import { formatChapters, type FormatChaptersOptions, parseChapters, type ParseChaptersOptions } from "./text.ts";

/** Options of {@link loadChapters}. `format` and `charset` concern text files. */
export interface LoadChaptersOptions extends OpenOptions, ParseChaptersOptions {
  /** Ignores an XCHP file beside a Matroska file. */
  embedded?: boolean;
  /** The input, if it is a Matroska file that is open already. It is not opened again, and stays open. */
  file?: MatroskaFile;
  /** Also verifies a Matroska file, as `MatroskaFile.verify` does, and lists its faults instead of warning of them. */
  verify?: boolean;
  /** Called during that. */
  onProgress?: (progress: Progress) => void;
}

/** Chapters, and where they are from. */
export interface LoadedChapters {
  /** The editions; none if there are no chapters. */
  editions: Edition[];
  /** The name of the file that holds them: the input, or the XCHP file that overrides it. */
  name: string;
  /** The format of that file. */
  format: ChapterFormat | "matroska";
  /** What the input says about itself, if it is a Matroska file. */
  info?: SegmentInfo;
  /** The paths that were read, for the `sources` of {@link saveChapters}. */
  sources: string[];
  /** With `verify`, all that is damaged in a Matroska file. */
  damage?: Warning[];
}

/** One chapter file to write. */
export interface ChapterOutput extends Omit<FormatChaptersOptions, keyof ReportOptions> {
  /** Where it goes. */
  to: Destination;
  /** Its format. */
  format: ChapterFormat;
  /** Its content. */
  editions: readonly Edition[];
}

/** Options of {@link saveChapters}. */
export interface SaveChaptersOptions extends Omit<ReportOptions, "name"> {
  /** Paths that must not be written to, by any name. */
  sources?: readonly string[];
  /** Stops the writing, and removes what was written. */
  signal?: AbortSignal;
}

/** The faults of an XCHP file that leave the embedded chapters in force. */
const UNUSABLE: readonly ErrorCode[] = ["not-found", "permission-denied", "read-failed", "invalid-text"];

export async function loadChapters(
  input: Input,
  options: LoadChaptersOptions,
  files: FileSystemLoader,
): Promise<LoadedChapters> {
  if (options.file) return await loadFromMatroska(options.file, await pathOf(input, files), options, files);
  const { source, path } = await openInput(input, options, files);
  const reader = new Reader(source);
  try {
    if (!await locateEbmlHeader(reader)) {
      const parsed = await parseChapters(await readText(reader), { ...options, name: reader.name });
      return { ...parsed, name: reader.name, sources: path ? [path] : [] };
    }
    // What a pipe has given so far is kept, so the file can start again from its first byte.
    if (reader.pipe) reader.pipe.keepsAll = false;
    const again = { name: source.name, size: source.size, read: reader.read.bind(reader) };
    const file = await openFile(again, options.verify ? { ...options, onWarning: undefined } : options, files);
    return await loadFromMatroska(file, path, options, files);
  } finally {
    await reader.close();
  }
}

async function readText(reader: Reader): Promise<Uint8Array> {
  const tooLarge = (): MkvxError =>
    limitExceeded(`${reader.name}: not a Matroska file, and its size as a text file`, LIMITS.textFileSize);
  if (!reader.pipe && reader.size > LIMITS.textFileSize) throw tooLarge();
  if (reader.pipe) reader.pipe.keepsAll = false;
  const bytes = await reader.readRange(0, LIMITS.textFileSize + 1);
  if (bytes.length > LIMITS.textFileSize) throw tooLarge();
  return bytes;
}

async function loadFromMatroska(
  file: MatroskaFile,
  path: string | undefined,
  options: LoadChaptersOptions,
  files: FileSystemLoader,
): Promise<LoadedChapters> {
  const damage = options.verify ? await file.verify(options) : undefined;
  const facts = { info: file.info, ...damage && { damage } };
  const sources = path === undefined ? [] : [path];
  const sidecar = path && path !== STANDARD_STREAM && !options.embedded ? findSidecar(path, await files()) : undefined;
  if (sidecar) {
    const editions = await readSidecar(sidecar, file.name, options, await files());
    if (editions.length > 0) {
      return { editions, name: sidecar, format: "xchp", ...facts, sources: [...sources, sidecar] };
    }
  }
  const editions = await file.chapters().catch((error) => {
    if (damage?.some(({ message }) => message === damageMessage(error))) return [];
    throw error;
  });
  return { editions, name: file.name, format: "matroska", ...facts, sources };
}

/** The XCHP file with the stem of `path`, in any letter case. Of several, the one closest in spelling wins. */
function findSidecar(path: string, files: FileSystem): string | undefined {
  const folder = path.slice(0, Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
  const stem = path.slice(folder.length).replace(/\.[^.]*$/, "");
  const wanted = `${stem}.xchp`;
  let names: string[];
  try {
    names = files.list(folder || ".").filter((name) => name.toLowerCase() === wanted.toLowerCase()).sort();
  } catch (error) {
    // A folder may let its files be read but not listed.
    if (error instanceof MkvxError) return undefined;
    throw error;
  }
  const name = names.find((name) => name === wanted) ?? names.find((name) => name.startsWith(stem)) ?? names.at(0);
  return name && folder + name;
}

/** Its editions, or none if the embedded chapters are to be used. A message says which. */
async function readSidecar(
  path: string,
  media: string,
  options: LoadChaptersOptions,
  files: FileSystem,
): Promise<Edition[]> {
  const report = new Report({ ...options, name: path });
  let reader: Reader | undefined;
  try {
    reader = new Reader(await files.openSource(path));
    const { editions } = await parseChapters(await readText(reader), { ...options, name: path, format: "xchp" });
    if (editions.length > 0) report.note(`overrides the chapters embedded in ${media} (--embedded ignores it)`);
    else report.note(`has no valid line, so the chapters embedded in ${media} are used`);
    return editions;
  } catch (error) {
    if (!(error instanceof MkvxError) || !UNUSABLE.includes(error.code)) throw error;
    options.onWarning?.({ code: "ignored", message: `${error.message}; the chapters embedded in ${media} are used` });
    return [];
  } finally {
    await reader?.close();
  }
}

export async function saveChapters(
  outputs: readonly ChapterOutput[],
  { sources = [], signal, onWarning, onNote }: SaveChaptersOptions,
  files: FileSystemLoader,
): Promise<void> {
  const set = new OutputSet({ files, sources, signal });
  for (const { to } of outputs) await set.claim(to);
  await set.run(async () => {
    for (const output of outputs) {
      const text = await formatChapters(output.editions, output.format, {
        ...output,
        name: nameOf(output.to),
        onWarning,
        onNote,
      });
      const sink = await set.create(output.to);
      sink.write(encodeUtf8(text));
      await sink.close();
    }
  });
}
