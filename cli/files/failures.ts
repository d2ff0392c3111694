// Errors for the files that the command opens itself, without the library.
import { MkvxError } from "../../mod.ts";

/** The middle of a message such as "ENOENT: no such file or directory, open 'a'". */
function reasonOf(cause: unknown): string {
  const { message } = cause as Error;
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}

export function cannotRead(path: string, cause: unknown): MkvxError {
  return new MkvxError("read-failed", `${path}: cannot read: ${reasonOf(cause)}`, { cause });
}

/** In mkvextract's words. `subject` names the file. */
export function fileFailure(cause: unknown, use: "read" | "write", subject: string): MkvxError {
  const purpose = use === "read" ? "reading" : "writing";
  const message = `${subject} could not be opened for ${purpose}: ${reasonOf(cause)}.`;
  return new MkvxError(`${use}-failed`, message, { cause });
}
