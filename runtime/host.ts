import type * as NodeFs from "node:fs";
import type * as NodePath from "node:path";

/** What differs between Deno, Bun and Node. All three implement `node:fs`, as quickly as their own file APIs. */
export interface Host {
  readonly fs: typeof NodeFs;
  readonly path: typeof NodePath;
  /** For a failure that is the runtime's own, what the user can do about it. */
  explain?(error: unknown, use: "read" | "write"): string | undefined;
}
