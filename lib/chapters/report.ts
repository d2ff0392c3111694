import { type ErrorCode, MkvxError, type WarningCode, type WarningHandler } from "../errors.ts";
import { formatTime } from "../time/clock.ts";
import type { Chapter } from "./model.ts";

/** Where an operation on chapters sends its messages. */
export interface ReportOptions {
  /** The file that messages name. */
  name?: string;
  /** Hears of what was lost or guessed. */
  onWarning?: WarningHandler;
  /** Hears of what is no fault but may surprise, such as an XCHP file that overrides the embedded chapters. */
  onNote?: (message: string) => void;
}

const QUOTED_LENGTH = 80;
const LISTED_CHAPTERS = 5;

/** Makes the messages about one file. */
export class Report {
  readonly name: string;
  readonly #options: ReportOptions;

  constructor(options: ReportOptions) {
    this.name = options.name ?? "chapters";
    this.#options = options;
  }

  note(message: string): void {
    this.#options.onNote?.(`${this.name}: ${message}`);
  }

  warn(code: WarningCode, message: string): void {
    this.#options.onWarning?.({ code, message: `${this.name}: ${message}` });
  }

  error(code: ErrorCode, message: string): MkvxError {
    return new MkvxError(code, `${this.name}: ${message}`);
  }

  /** The error for a fault in a text file. Lines count from 1. */
  invalid(line: number, message: string): MkvxError {
    return this.error("invalid-text", `line ${line}: ${message}`);
  }
}

/** Text from a file, made short and safe for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text);
}

/** `"Intro" at 00:01:00.000`. */
export function describeChapter({ names, start }: Chapter): string {
  return `${names[0]?.text ? quote(names[0].text) : "the chapter"} at ${formatTime(start)}`;
}

/** The first few chapters, and the number of the others. */
export function describeChapters(chapters: readonly Chapter[]): string {
  const others = chapters.length - LISTED_CHAPTERS;
  return chapters.slice(0, LISTED_CHAPTERS).map(describeChapter).join(", ") + (others > 0 ? ` and ${others} more` : "");
}
