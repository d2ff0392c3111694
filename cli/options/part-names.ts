import { MkvxError } from "../../mod.ts";
import { splitPath } from "../files/paths.ts";
import { sourceFields } from "../files/source-names.ts";
import { parseTemplate } from "../files/template.ts";

/** The value of `{n}` for the part at `index`: counted from 1, and padded to the width of the last. */
export function partNumber(index: number, count: number): string {
  return String(index + 1).padStart(String(count).length, "0");
}

type PartNamer = (index: number, count: number, values?: Record<string, string | undefined>) => string;

/** Names the parts of `input`. `fields` are those that each part brings, beyond its number. */
export function partNamer(pattern: string, input: string, fields: readonly string[] = []): PartNamer {
  const template = parseTemplate(pattern, ["n", ...fields, "stem", "dir"]);
  return (index, count, values) => {
    if (count > 1 && !["n", ...fields].some((field) => template.fields.has(field))) {
      const example = `part{n}${splitPath(pattern).extension}`;
      throw new MkvxError("invalid-argument", `${pattern}: ${count} parts need {n} in their name, as in '${example}'`);
    }
    return template.expand({ ...sourceFields(input), ...values, n: partNumber(index, count) });
  };
}
