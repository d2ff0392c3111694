import { MkvxError } from "../mod.ts";
import { parseTemplate, sourceFields } from "./file-names.ts";

/** The value of `{n}` for the part at `index`: counted from 1, and padded to the width of the last. */
export function partNumber(index: number, count: number): string {
  return String(index + 1).padStart(String(count).length, "0");
}

/** The names of `count` parts of `input`. */
export function partNames(pattern: string, count: number, input: string): string[] {
  const template = parseTemplate(pattern, ["n", "stem", "dir"]);
  if (count > 1 && !template.fields.has("n")) {
    throw new MkvxError("invalid-argument", `${pattern}: ${count} parts need {n} in their name, as in 'part{n}.txt'`);
  }
  return Array.from(
    { length: count },
    (_, index) => template.expand({ ...sourceFields(input), n: partNumber(index, count) }),
  );
}
