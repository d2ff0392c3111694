import type { Progress } from "../../mod.ts";
import { ProgressBar } from "../display/progress.ts";
import { splitPath } from "../files/paths.ts";
import { sourceName } from "../files/source-names.ts";
import { SourceReport, Summary } from "./report.ts";
import type { Run } from "./run.ts";
import { extractSource } from "./source-run.ts";
import type { ListedSource } from "./sources.ts";

/** Works through the sources, `jobs` at a time, under one progress bar. */
export async function extractAll(run: Run, sources: readonly ListedSource[], jobs: number): Promise<Summary> {
  const summary = new Summary();
  const bar = new ProgressBar(run.session);
  const whole = { position: 0, size: sources.reduce((sum, { stats }) => sum + Number(stats?.size ?? 0), 0) };
  let next = 0;
  let lastTurn = Promise.resolve();

  async function extractNext(): Promise<void> {
    const source = sources[next++];
    const report = new SourceReport(sourceName(source.input), run.session);
    const { stem, extension } = splitPath(report.name);
    const label = `${sources.length > 1 ? `${next}/${sources.length} ` : ""}${stem}${extension}`;
    // The size of a URL is known only once it is open, and that of a pipe at its end.
    const own = { position: 0, size: Number(source.stats?.size ?? 0) };
    function onProgress({ position, size = own.size }: Progress): void {
      whole.position += position - own.position;
      whole.size += size - own.size;
      Object.assign(own, { position, size });
      bar.label = label;
      bar.update({ position: whole.position, size: size > 0 ? whole.size : undefined });
    }

    const turn = lastTurn;
    let endTurn!: () => void;
    lastTurn = new Promise((resolve) => endTurn = resolve);
    const nameOf = run.target.namerFor(source, run.paths);
    await extractSource(run, { input: source.input, report, nameOf, turn, endTurn, onProgress });
    summary.add(report);
    report.print(run.flags);
    onProgress({ position: own.size, size: own.size });
  }

  async function work(): Promise<void> {
    while (next < sources.length) {
      await extractNext();
      // Small files never wait for anything, and Ctrl-C needs a turn of the event loop.
      await new Promise((resume) => setImmediate(resume));
    }
  }

  // After a failure the other workers finish their files, so that none leaves a temporary file behind.
  const workers = Array.from({ length: Math.min(jobs, sources.length) }, () => work().finally(() => next = Infinity));
  const results = await Promise.allSettled(workers);
  bar.close();
  for (const result of results) if (result.status === "rejected") throw result.reason;
  return summary;
}
