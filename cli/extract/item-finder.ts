import { type Edition, loadChapters, type MatroskaFile, MkvxError } from "../../mod.ts";
import { isUrl } from "../files/paths.ts";
import { attachmentItem, type Item, partItems, timestampsItem, trackItem, xmlItem } from "./items.ts";
import type { Run, Task } from "./run.ts";

/** Finds what the selection asks of one source. */
export class ItemFinder {
  readonly #run: Run;
  readonly #task: Task;
  readonly #file: MatroskaFile;
  #chapters: ReturnType<typeof loadChapters> | undefined;

  constructor(run: Run, task: Task, file: MatroskaFile) {
    this.#run = run;
    this.#task = task;
    this.#file = file;
  }

  async frameItems(): Promise<Item[]> {
    const { flags, selection, target, session } = this.#run;
    const { tracks, timestamps } = selection.tracksOf(this.#file);
    const delays = target.hasDelay ? await this.#file.delays() : undefined;
    const items: Item[][] = [];
    for (const track of tracks) {
      const item = trackItem(track, flags, delays?.get(track.id));
      if (flags.subFormat && track.type === "subtitles" && !track.convertible) {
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

  async metadataItems(): Promise<Item[]> {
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
}
