import { MkvxError } from "../errors.ts";
import type { Sink } from "./sink.ts";
import type { Source } from "./source.ts";

/** The path that stands for standard input or output. */
export const STANDARD_STREAM = "-";

export interface SinkOptions {
  /** Closing waits until the bytes are on the disk. */
  flush?: boolean;
  /** A large file may be written off the main thread. That pays only if the writer heeds `drain` and has few files. */
  overlap?: boolean;
}

/** What the library needs of a runtime. Failures are `MkvxError`s that name the path. */
export interface FileSystem {
  openSource(path: string): Promise<Source>;
  /** Creates missing folders. */
  createSink(path: string, options: SinkOptions): Promise<Sink>;
  /** Equal for two paths to one file, through links too, whether or not it exists. Nothing for a device. */
  identify(path: string, use: "read" | "write"): string | undefined;
  /** The names in a folder. */
  list(folder: string): string[];
  /** The path that a `file:` URL stands for. */
  pathOf(url: URL): string;
}

/** Gives the runtime's file system on first use, so that importing the library needs none. */
export type FileSystemLoader = () => Promise<FileSystem>;

export function noFileSystem(): MkvxError {
  return new MkvxError("unsupported", "paths need Deno, Bun or Node; pass a Blob or a stream instead");
}
