import { type MatroskaFile, MkvxError } from "../../mod.ts";
import { formatMismatch, type Item, requestOf } from "./items.ts";
import type { Place } from "./path-registry.ts";
import type { Run, Task } from "./run.ts";

/** Where the items of one source go. */
export class Destinations {
  readonly #run: Run;
  readonly #task: Task;
  readonly #file: MatroskaFile;
  /** How many items it has been given. */
  itemCount = 0;

  constructor(run: Run, task: Task, file: MatroskaFile) {
    this.#run = run;
    this.#task = task;
    this.#file = file;
  }

  /** Gives a destination to each item that is to be written, and reports the others. */
  async assign(items: Item[]): Promise<Item[]> {
    const { flags, target } = this.#run;
    const { report } = this.#task;
    this.itemCount += items.length;
    if (target.isSingle && this.itemCount > 1) {
      throw new MkvxError(
        "output-conflict",
        `${report.name}: ${this.itemCount} outputs are selected, but "-o ${target.file}" holds one; ` +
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
}
