import type { Command } from "../command.ts";

/** mkvx's own commands. Each is loaded on use, so that none slows the start of another. */
export const COMMANDS: ReadonlyMap<string, () => Promise<Command>> = new Map<string, () => Promise<Command>>([]);
