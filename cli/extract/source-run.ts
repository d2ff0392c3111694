// The work on one source: choose, name, write.
import {
  type Edition,
  loadChapters,
  type MatroskaFile,
  MkvxError,
  open,
  type OpenOptions,
  type Progress,
  type Retiming,
} from "../../mod.ts";
import type { Session } from "../command.ts";
import { isUrl } from "../file-names.ts";
import { isClosedPipe } from "../outcome.ts";
import { describeReading } from "../options/source.ts";
import type { ExtractFlags } from "./flags.ts";
import {
  attachmentItem,
  formatMismatch,
  isTextSubtitle,
  type Item,
  partItems,
  requestOf,
  timestampsItem,
  trackItem,
  xmlItem,
} from "./items.ts";
import type { Namer, Target } from "./names.ts";
import type { PathRegistry, Place } from "./path-registry.ts";
import type { SourceReport } from "./report.ts";
import type { Selection } from "./selection.ts";

/** What all sources of a run share. */
export interface Run {
  flags: ExtractFlags;
  session: Session;
  options: OpenOptions;
  selection: Selection;
  target: Target;
  paths: PathRegistry;
  retiming: Retiming | undefined;
  /** Those of --chapters-from. */
  partEditions: readonly Edition[] | undefined;
}

/** What one source has to itself. */
export interface Task {
  input: string;
  report: SourceReport;
  nameOf: Namer;
  /** Resolves when the sources before it have taken their names, so that names do not depend on --jobs. */
  turn: Promise<void>;
  endTurn(): void;
  onProgress(progress: Progress): void;
}

/** Failures go to the report. Only a closed pipe, which ends the run, is thrown. */
export async function extractSource(run: Run, task: Task): Promise<void> {
  let file: MatroskaFile | undefined;
  try {
    file = await open(task.input, { ...run.options, onWarning: task.report.warn });
    await new SourceRun(run, task, file).run();
  } catch (error) {
    if (isClosedPipe(error)) throw error;
    task.report.fail(error);
  } finally {
    task.turn.then(task.endTurn);
    await file?.close();
  }
}

class SourceRun {
  readonly #run: Run;
  readonly #task: Task;
  readonly #file: MatroskaFile;
  #chapters: ReturnType<typeof loadChapters> | undefined;
  #itemCount = 0;

  constructor(run: Run, task: Task, file: MatroskaFile) {
    this.#run = run;
    this.#task = task;
    this.#file = file;
  }

  async run(): Promise<void> {
    const { flags, session } = this.#run;
    const { report } = this.#task;
    const frameItems = await this.#frameItems();
    if (this.#file.size === undefined) {
      // A pipe's metadata may lie behind its frames, and is remembered as it passes.
      await this.#write(await this.#name(frameItems));
      await this.#write(await this.#name(await this.#metadataItems()));
    } else {
      const items = await this.#name([...frameItems, ...await this.#metadataItems()]);
      this.#task.endTurn();
      await this.#write(items);
    }
    if (this.#itemCount === 0 && report.status !== "failed") {
      session.note(`${report.name}: has nothing that was asked for`);
    }
    if (flags.verbose && report.read) session.note(describeReading(this.#file, report.read));
  }

  async #frameItems(): Promise<Item[]> {
    const { flags, selection, target, session } = this.#run;
    const { tracks, timestamps } = selection.tracksOf(this.#file);
    const delays = target.hasDelay ? await this.#file.delays() : undefined;
    const items: Item[][] = [];
    for (const track of tracks) {
      const item = trackItem(track, flags, delays?.get(track.id));
      if (flags.subFormat && track.type === "subtitles" && !isTextSubtitle(track)) {
        session.note(
          `${this.#file.name}: track ${track.id} (${track.codec}) cannot be converted, and keeps its format`,
        );
      }
      items.push(flags.perChapter && track.type === "audio" ? await this.#partsOf(item) : [item]);
    }
    if (this.#run.retiming && tracks.some(({ type }) => type === "audio" || type === "video")) {
      session.note(`${this.#file.name}: audio and video are not re-timed, only subtitles, timestamps and chapters`);
    }
    return [...items.flat(), ...timestamps.map(timestampsItem)];
  }

  async #partsOf(whole: Item): Promise<Item[]> {
    const parts = partItems(whole, this.#run.partEditions ?? (await this.#loadChapters()).editions);
    if (parts.length > 0) return parts;
    this.#task.report.fail(new MkvxError("not-found", `${this.#file.name}: has no chapters for --per-chapter`), [
      whole,
    ]);
    return [];
  }

  async #metadataItems(): Promise<Item[]> {
    const { selection } = this.#run;
    const file = this.#file;
    const finders = [
      [selection.attachments, "attachment", async () => (await file.attachments()).map(attachmentItem)],
      [selection.chapters, "chapters", async () => {
        const { editions, format } = await this.#loadChapters();
        const override: Edition[] | undefined = format === "matroska" ? undefined : editions;
        return editions.length > 0 ? [xmlItem("chapters", override)] : [];
      }],
      [selection.tags, "tags", async () => (await file.tags()).length > 0 ? [xmlItem("tags")] : []],
    ] as const;
    const items: Item[][] = [];
    for (const [isWanted, kind, find] of finders) {
      if (isWanted) items.push(await find().catch((error) => (this.#task.report.fail(error, [{ kind }]), [])));
    }
    return items.flat();
  }

  #loadChapters(): ReturnType<typeof loadChapters> {
    const { flags, session, paths } = this.#run;
    const embedded = flags.embedded || isUrl(this.#task.input) || !paths.mayHaveXchp(this.#task.input);
    const options = { file: this.#file, embedded, charset: flags.charset, onWarning: this.#task.report.warn };
    return this.#chapters ??= loadChapters(this.#task.input, { ...options, onNote: (note) => session.note(note) })
      .then((loaded) => (loaded.format === "xchp" && paths.protect(loaded.name), loaded));
  }

  /** Gives a destination to each item that is to be written, and reports the others. */
  async #name(items: Item[]): Promise<Item[]> {
    const { flags, target } = this.#run;
    const { report } = this.#task;
    this.#itemCount += items.length;
    if (target.isSingle && this.#itemCount > 1) {
      throw new MkvxError(
        "output-conflict",
        `${report.name}: ${this.#itemCount} outputs are selected, but "-o ${target.file}" holds one; ` +
          "select one, as with --id, or give a template, or a folder with a / at its end",
      );
    }
    await this.#task.turn;
    for (const item of items) {
      const { kind, id } = item;
      try {
        const { to, places } = await this.#freeName(item);
        const source = places.find(({ state }) => state === "input")?.path;
        if (source) {
          throw new MkvxError("output-conflict", `${source} is a source of this run; choose another name with -o`);
        }
        const mismatch = formatMismatch(item, to);
        if (mismatch) this.#run.session.note(mismatch);
        const kept = flags.force ? [] : places.filter(({ state }) => state === "file");
        if (kept.length > 0) { for (const { path } of kept) report.outputs.push({ kind, id, status: "kept", path }); }
        else if (!flags.dryRun) item.to = to;
        else for (const { path } of places) report.outputs.push({ kind, id, status: "planned", path });
      } catch (error) {
        report.fail(error, [item]);
      }
    }
    return items;
  }

  /** The first of its names whose files no other output has. A format may write two files. */
  async #freeName(item: Item): Promise<{ to: string; places: Place[] }> {
    const { target, paths } = this.#run;
    const { nameOf } = this.#task;
    for (let to = nameOf(item);;) {
      // Planning them one by one lets an item that cannot be extracted fail alone.
      const canFail = item.kind === "track" || item.kind === "attachment";
      const planned = !canFail ? [] : await this.#file.plan(requestOf([{ ...item, to }]));
      const places = (planned.length > 0 ? planned : [{ to }]).map((output) => paths.lookAt(output.to as string));
      if (target.file || paths.take(places)) return { to, places };
      const count = paths.countUse(nameOf(item, item.mark));
      to = nameOf(item, count === 1 ? item.mark : `${item.mark}-${count}`);
    }
  }

  async #write(items: Item[]): Promise<void> {
    const { flags: { read }, retiming } = this.#run;
    const { report, onProgress } = this.#task;
    const pending = new Set(items.filter(({ to }) => to !== undefined));
    if (pending.size === 0) return;
    const lose = (error: unknown, lost: Item[]): void =>
      report.fail(error, lost.filter((item) => pending.delete(item)));
    try {
      const result = await this.#file.extract({
        ...requestOf(items),
        read,
        retiming,
        timing: true,
        onProgress,
        onTrackError: (track, error) => lose(error, items.filter(({ kind, id }) => kind === "track" && id === track)),
      });
      for (const { kind, id, to, size } of result.outputs) {
        report.outputs.push({ kind: kind as Item["kind"], id, status: "written", path: to as string, size });
      }
      for (const timing of result.timing ?? []) report.addTiming(timing);
      report.read = result.read;
      const written = new Set(result.outputs.map(({ to }) => to));
      for (const { start, to, id, fields } of pending) {
        if (start === undefined || written.has(to!)) continue;
        report.warn({
          message: `${report.name}: track ${id} has no frames in chapter ${fields.n}, which gets no file`,
        });
      }
    } catch (error) {
      if (isClosedPipe(error)) throw error;
      lose(error, items);
    }
  }
}
