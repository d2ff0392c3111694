import { MkvxError } from "../../mod.ts";

/** Refuses the first of `options` that is given. Its name is that of its flag. */
export function refuseOptions(options: Record<string, unknown>, reason: string): void {
  const given = Object.keys(options).find((name) => options[name] !== undefined);
  if (given) throw new MkvxError("invalid-argument", `${given} ${reason}`);
}
