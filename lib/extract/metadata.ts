// The outputs that need no frames: cues, attachments, chapters, tags and cue sheets.
import { encodeUtf8 } from "../bytes.ts";
import { cueSheetOf } from "../chapters/cue-sheet.ts";
import { readChapters } from "../chapters/matroska.ts";
import { chaptersAsSimple, chaptersAsXml } from "../chapters/mkvextract.ts";
import { Id } from "../ebml/schema.ts";
import { MkvxError } from "../errors.ts";
import type { OutputSet } from "../io/output-set.ts";
import type { Segment } from "../matroska/segment.ts";
import { readTags } from "../tags/matroska.ts";
import { tagsAsXml } from "../tags/xml.ts";
import { cueLines } from "./cues.ts";
import { entryOf, idOf, noSuch } from "./job.ts";
import type { AttachmentRequest, ExtractRequest, PlannedOutput, WrittenOutput } from "./request.ts";

export interface MetadataJob {
  output: PlannedOutput;
  /** Absent where there is nothing to write. */
  content?: Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

export function wantsMetadata({ cues, attachments, chapters, tags, cueSheet, tracks }: ExtractRequest): boolean {
  return Boolean(
    cues?.length || attachments?.length || chapters || tags || cueSheet || tracks?.some((track) => track.cueSheet),
  );
}

export async function metadataJobs(segment: Segment, request: ExtractRequest): Promise<MetadataJob[]> {
  const { cues = [], attachments = [], tracks = [], chapters, tags, cueSheet } = request;
  const jobs: MetadataJob[] = [];
  const addText = (output: PlannedOutput, text: string): unknown =>
    jobs.push({ output, content: text ? [encodeUtf8(text)] : undefined });

  for (const target of cues) {
    const { track } = entryOf(segment, target.track);
    jobs.push({ output: { kind: "cues", id: track.id, to: target.to }, content: await cueLines(segment, track) });
  }
  if (attachments.length > 0) jobs.push(...await attachmentJobs(segment, attachments));
  if (chapters) {
    const elements = await segment.elements(Id.Chapters);
    const text = chapters.simple ? await chaptersAsSimple(elements, chapters.language) : chaptersAsXml(elements);
    addText({ kind: "chapters", to: chapters.to }, text);
  }
  if (tags) {
    addText(
      { kind: "tags", to: tags.to },
      tagsAsXml(await segment.elements(Id.Tags), { trackTags: tags.trackTags ?? true }),
    );
  }
  if (cueSheet) addText({ kind: "cue-sheet", to: cueSheet.to }, await cueSheetText(segment));
  for (const { track, cueSheet: to } of tracks) {
    const { id, uid } = entryOf(segment, track).track;
    if (to !== undefined) addText({ kind: "cue-sheet", id, to }, await cueSheetText(segment, uid));
  }
  return jobs;
}

async function cueSheetText(segment: Segment, trackUid?: bigint): Promise<string> {
  const editions = (await segment.elements(Id.Chapters)).flatMap((chapters) => readChapters(chapters));
  const tags = (await segment.elements(Id.Tags)).flatMap((element) => readTags(element));
  return cueSheetOf({ editions, tags, fileName: segment.name, trackUid });
}

async function attachmentJobs(segment: Segment, requests: readonly AttachmentRequest[]): Promise<MetadataJob[]> {
  const entries = await segment.attachments();
  return requests.map(({ attachment, to }) => {
    const id = idOf(attachment);
    const entry = entries[id - 1];
    if (!entry) throw noSuch(segment.name, "attachment", id, 1, entries.length);
    if (entry.position + entry.attachment.size > segment.reader.size) {
      throw new MkvxError("damaged", `${segment.name}: the file ends inside attachment ${id}`);
    }
    return {
      output: { kind: "attachment", id, to },
      content: segment.reader.readChunks(entry.position, entry.attachment.size),
    };
  });
}

export async function writeMetadata({ output, content }: MetadataJob, set: OutputSet): Promise<WrittenOutput[]> {
  // With nothing to write no file is made, but a stream must still be closed.
  if (!content && typeof output.to === "string") return [];
  const sink = await set.create(output.to);
  let size = 0;
  for await (const chunk of content ?? []) {
    sink.write(chunk);
    size += chunk.length;
    await sink.drain();
  }
  await sink.close();
  return content ? [{ ...output, size }] : [];
}
