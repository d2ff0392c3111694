import type { Edition, OpenOptions, Progress, Retiming } from "../../mod.ts";
import type { Session } from "../command.ts";
import type { ExtractFlags } from "./flags.ts";
import type { Namer, Target } from "./names.ts";
import type { PathRegistry } from "./path-registry.ts";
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
