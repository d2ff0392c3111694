import type { Host } from "./host.ts";
import { nodeHost } from "./node.ts";

export async function denoHost(): Promise<Host> {
  return {
    ...await nodeHost(),
    explain(error: unknown, use: "read" | "write"): string | undefined {
      if (!(error instanceof Error) || !/NotCapable|Requires \w+ access/.test(String(error))) return undefined;
      return `run Deno with ${/--allow-[a-z]+/.exec(error.message)?.[0] ?? `--allow-${use}`}`;
    },
  };
}
