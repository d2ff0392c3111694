import { MkvxError } from "../../mod.ts";

/** The error for a file of the command line's own, which `subject` names. */
export function fileFailure(cause: unknown, use: "read" | "write", subject: string): MkvxError {
  const { message } = cause as Error;
  // As in "ENOENT: no such file or directory, open 'a'".
  const reason = /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
  const purpose = use === "read" ? "reading" : "writing";
  return new MkvxError(`${use}-failed`, `${subject} could not be opened for ${purpose}: ${reason}.`, { cause });
}
