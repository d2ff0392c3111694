import { type ExtractRequest, MkvxError, open, type TrackRequest, type TrackTarget } from "../../mod.ts";
import { EXIT_DONE, EXIT_ERROR, EXIT_WARNINGS, isClosedPipe, messageOf } from "../outcome.ts";
import { printable, STDOUT, write } from "../terminal.ts";

const MODES = ["tracks", "tags", "attachments", "chapters", "cuesheet", "timestamps_v2", "cues"];

function parse(args: string[]): { source: string; request: ExtractRequest } {
  const [source, ...rest] = MODES.includes(args[0]) ? [args[1], args[0], ...args.slice(2)] : args;
  const tracks: TrackRequest[] = [];
  const timestamps: TrackTarget[] = [];
  const cues: TrackTarget[] = [];
  const attachments: { attachment: number; to: string }[] = [];
  const request: ExtractRequest = { tracks, timestamps, cues, attachments };
  let mode = "";
  let raw: TrackRequest["raw"];
  let simple = false;
  for (const word of rest) {
    const [, id, to] = /^(\d+):(.+)$/s.exec(word) ?? [];
    if (MODES.includes(word)) mode = word;
    else if (word === "-q") continue;
    else if (word === "--raw" || word === "--fullraw") raw = word === "--raw" || "full";
    else if (word === "-s") simple = true;
    else if (mode === "chapters") request.chapters = { to: word, simple };
    else if (mode === "tags") request.tags = { to: word };
    else if (mode === "cuesheet") request.cueSheet = { to: word };
    else if (!to) throw new MkvxError("invalid-argument", `"${word}" is not of the form ID:NAME`);
    else if (mode === "attachments") attachments.push({ attachment: Number(id), to });
    else if (mode !== "tracks") (mode === "cues" ? cues : timestamps).push({ track: Number(id), to });
    else raw = void tracks.push({ track: Number(id), to, raw });
  }
  return { source, request };
}

/** Runs one of mkvextract's command lines, and gives the exit code. */
export async function runMkvextract(args: string[], signal: AbortSignal): Promise<number> {
  let code = EXIT_DONE;
  try {
    const { source, request } = parse(args);
    const file = await open(source, {
      signal,
      onWarning({ message }): void {
        code = EXIT_WARNINGS;
        write(STDOUT, `Warning: ${printable(message)}\n`);
      },
    });
    await file.extract(request).finally(() => file.close());
    return code;
  } catch (error) {
    if (isClosedPipe(error)) return code;
    write(STDOUT, `Error: ${printable(messageOf(error))}\n`);
    return EXIT_ERROR;
  }
}
