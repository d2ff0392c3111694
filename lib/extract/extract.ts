import type { OutputSet } from "../io/output-set.ts";
import type { Segment } from "../matroska/segment.ts";
import type { TrackHeader } from "../matroska/tracks.ts";
import { Dispatcher } from "../matroska/walk/dispatcher.ts";
import { Pass } from "../matroska/walk/pass.ts";
import { isolated } from "./isolated.ts";
import { entryOf, type FrameJob, type Job } from "./job.ts";
import { type MetadataJob, metadataJobs, wantsMetadata, writeMetadata } from "./metadata.ts";
import { partsJob } from "./per-chapter.ts";
import type { ExtractRequest, ExtractResult, PlannedOutput, WrittenOutput } from "./request.ts";
import { droppedWarning, retimed } from "./retimed.ts";
import { timestampsJob } from "./timestamps.ts";
import { type AudioTiming, timingJobs } from "./timing.ts";
import { trackJobs } from "./tracks.ts";

interface Plan {
  frameJobs: Job<FrameJob>[];
  /** Absent for a pipe, whose metadata may lie behind its frames. */
  metadata?: MetadataJob[];
}

async function plan(segment: Segment, request: ExtractRequest, set: OutputSet): Promise<Plan> {
  const { tracks = [], trackParts = [], onTrackError } = request;
  const writers = [...trackJobs(segment, tracks), ...trackParts.map((parts) => partsJob(segment, parts))];
  const frameJobs = [
    ...writers.map((job) => onTrackError ? isolated(job, onTrackError) : job),
    ...(request.timestamps ?? []).map((target) => timestampsJob(segment, target)),
  ];
  for (const { outputs } of frameJobs) {
    // The tracks of one job may share a file.
    for (const to of new Set(outputs.map((output) => output.to))) await set.claim(to);
  }
  return { frameJobs, metadata: segment.reader.pipe ? undefined : await planMetadata(segment, request, set) };
}

async function planMetadata(segment: Segment, request: ExtractRequest, set: OutputSet): Promise<MetadataJob[]> {
  const jobs = await metadataJobs(segment, request);
  for (const { output } of jobs) await set.claim(output.to);
  return jobs;
}

/** Checks a request and lists its outputs, writing nothing. For a pipe it lists only those made of frames. */
export async function planOutputs(segment: Segment, request: ExtractRequest, set: OutputSet): Promise<PlannedOutput[]> {
  const { frameJobs, metadata = [] } = await plan(segment, request, set);
  return [
    ...frameJobs.flatMap((job) => job.outputs),
    ...metadata.filter((job) => job.content).map((job) => job.output),
  ];
}

export async function extract(segment: Segment, request: ExtractRequest, set: OutputSet): Promise<ExtractResult> {
  const { frameJobs, metadata } = await plan(segment, request, set);
  const pass = new Pass(segment, request);
  const timing: AudioTiming[] = [];
  const outputs = await set.run(async () => {
    const meters = request.timing ? await timingJobs(segment, audioOf(segment, request), pass, timing) : [];
    const written = frameJobs.length > 0 ? await runFrameJobs(segment, request, frameJobs, meters, set, pass) : [];
    if (!metadata && !segment.directory.hasSeekHead && wantsMetadata(request)) await segment.directory.survey();
    for (const job of metadata ?? await planMetadata(segment, request, set)) {
      written.push(...await writeMetadata(job, set));
    }
    return written;
  }).finally(() => pass.close());
  return { outputs, ...request.timing && { timing }, read: pass.report };
}

function audioOf(segment: Segment, { tracks = [] }: ExtractRequest): TrackHeader[] {
  return [...new Set(tracks.map(({ track }) => entryOf(segment, track).track))].filter(({ type }) => type === "audio");
}

async function runFrameJobs(
  segment: Segment,
  { retiming }: ExtractRequest,
  jobs: Job<FrameJob>[],
  meters: readonly FrameJob[],
  set: OutputSet,
  pass: Pass,
): Promise<WrittenOutput[]> {
  const running = [...meters];
  for (const { outputs: [{ kind }], start } of jobs) {
    let job = await start(set, pass);
    const { id, type } = segment.entries[job.trackIds[0]].track;
    if (retiming && kind === "timestamps") job = retimed(job, pass.core, retiming);
    if (retiming && kind === "track" && type === "subtitles") {
      job = retimed(
        job,
        pass.core,
        retiming,
        droppedWarning(`${segment.name}: the subtitles of track ${id}`, pass.origin.warn),
      );
    }
    running.push(job);
  }

  const dispatcher = new Dispatcher(pass.core, running);
  const decoded = [...new Set(running.filter((job) => job.needsData).flatMap((job) => job.trackIds))];
  for await (const frames of pass.batches(dispatcher.trackIds, { decoded })) await dispatcher.dispatch(frames);
  const written: WrittenOutput[] = [];
  for (const job of running) written.push(...await job.finish());
  return written;
}
