import { environment, fileSystem, process } from "../system.ts";
import { STDERR, STDOUT } from "../terminal.ts";

const DEFAULT_COLUMNS = 80;

/** Whether a person is watching this output, on a terminal that can move its cursor. */
export function isTerminal(fd: typeof STDOUT | typeof STDERR): boolean {
  // Asking the runtime makes it load its streams, which takes milliseconds.
  const mayBe = process.platform === "win32" || fileSystem().fstatSync(fd).isCharacterDevice();
  return mayBe && process.getBuiltinModule("node:tty").isatty(fd) && environment("TERM") !== "dumb";
}

/** The width of the terminal on this output. */
export function columnsOf(fd: typeof STDOUT | typeof STDERR): number {
  return (fd === STDERR ? process.stderr : process.stdout).columns || DEFAULT_COLUMNS;
}

/** Whether standard output gets colour (https://no-color.org). */
export function wantsColour(): boolean {
  return isTerminal(STDOUT) && !environment("NO_COLOR");
}
