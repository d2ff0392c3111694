import { deno, isWindows, process } from "./system.ts";

const SIGNAL_NUMBERS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 } as const;
/** Shells report death by a signal as this plus its number. */
const SIGNAL_EXIT_BASE = 128;

/** A signal that aborts when the process is told to stop. The library then removes its temporary files at once. */
export function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  for (const [name, number] of Object.entries(SIGNAL_NUMBERS)) {
    if (name !== "SIGINT" && isWindows) continue;
    const stop = (): void => {
      controller.abort();
      // Dying of the signal itself stops a shell's loop too, and waits for no blocked read. Deno would need --allow-run.
      deno?.exit(SIGNAL_EXIT_BASE + number);
      process.kill(process.pid, name);
    };
    if (deno) deno.addSignalListener(name, stop);
    else process.once(name, stop);
  }
  return controller.signal;
}
