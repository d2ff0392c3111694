import type { Progress } from "../../mod.ts";
import type { Session } from "../command.ts";
import { printable, STDERR, write } from "../terminal.ts";
import { formatSize } from "./amounts.ts";
import { columnsOf, isTerminal } from "./screen.ts";
import { clip, widthOf } from "./text-width.ts";

/** In milliseconds. Work that is over sooner shows no bar. */
const REDRAW_AFTER = 100;
const ERASE_LINE = "\r\x1b[K";
const BAR_WIDTH = { least: 10, most: 40 };
const LEAST_LABEL_WIDTH = 12;

function formatWait(seconds: number): string {
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  const pad = (value: number): string => String(value).padStart(2, "0");
  return `${hours > 0 ? `${hours}:${pad(minutes)}` : minutes}:${pad(seconds % 60)}`;
}

/** The line after `seconds` of work. Where `width` is short the bar goes first, then the label, then the figures. */
export function progressLine(label: string, { position, size }: Progress, seconds: number, width: number): string {
  const rate = position / seconds;
  const share = size ? Math.min(position / size, 1) : undefined;
  const figures = [
    share === undefined ? formatSize(position).padStart(7) : `${Math.floor(share * 100)}%`.padStart(4),
    `${formatSize(rate)}/s`.padStart(9),
    ...size && rate > 0 ? [`${formatWait(Math.ceil(Math.max(0, size - position) / rate))} left`] : [],
  ].join("  ");
  const room = width - figures.length - 1;
  if (room < LEAST_LABEL_WIDTH) return clip(figures.trim(), width);
  const hasBar = share !== undefined && room > LEAST_LABEL_WIDTH + BAR_WIDTH.least;
  const name = clip(printable(label), hasBar ? room - BAR_WIDTH.least - 1 : room);
  if (!hasBar) return `${name} ${figures}`;
  const cells = Math.min(room - widthOf(name) - 1, BAR_WIDTH.most);
  return `${name} ${"█".repeat(Math.floor(share * cells)).padEnd(cells, "░")} ${figures}`;
}

/** A line on standard error with the rate and the time left. It is silent unless that is a terminal. */
export class ProgressBar {
  /** What is being worked on. */
  label: string;
  readonly #session: Session;
  readonly #isWatched = isTerminal(STDERR);
  readonly #started = performance.now();
  #drawnAt = this.#started;
  #isShown = false;

  constructor(session: Session, label = "") {
    this.label = label;
    this.#session = session;
    session.beforeMessage = this.#erase;
    session.signal.addEventListener("abort", this.#erase);
  }

  /** Fits `onProgress`. */
  readonly update = (progress: Progress): void => {
    const now = performance.now();
    if (!this.#isWatched || now - this.#drawnAt < REDRAW_AFTER) return;
    // A character in the last column would make some terminals wrap.
    const line = progressLine(this.label, progress, (now - this.#started) / 1000, columnsOf(STDERR) - 1);
    write(STDERR, ERASE_LINE + line);
    this.#drawnAt = now;
    this.#isShown = true;
  };

  /** Takes the bar off the screen. */
  close(): void {
    this.#erase();
    this.#session.beforeMessage = undefined;
    this.#session.signal.removeEventListener("abort", this.#erase);
  }

  readonly #erase = (): void => {
    if (this.#isShown) write(STDERR, ERASE_LINE);
    this.#isShown = false;
  };
}
