// What -o means, and the name of each output.
import { MkvxError } from "../../mod.ts";
import { inFolder, isUrl, splitPath, STANDARD_STREAM } from "../files/paths.ts";
import { sourceFields } from "../files/source-names.ts";
import { statOf } from "../files/status.ts";
import { isTemplate, parseTemplate, type Template } from "../files/template.ts";
import type { ExtractFlags } from "./flags.ts";
import { FIELDS, type Item, PART_FIELDS } from "./items.ts";
import type { PathRegistry } from "./path-registry.ts";
import type { ListedSource } from "./sources.ts";

/** Plex, Jellyfin and mpv look for the video's stem at the start of a name, and the language and flags at its end. */
const DEFAULT_NAMES = {
  track: "{stem}.{mark}.{lang}.{flags}.{ext}",
  part: "{stem}-{n} {title}.{mark}.{lang}.{ext}",
  timestamps: "{stem}.{id}.{mark}.timestamps.txt",
  attachment: "{stem}.attachments/{name}.{mark}.{ext}",
  chapters: "{stem}.{mark}.chapters.xml",
  tags: "{stem}.{mark}.tags.xml",
};
/** Such as `.ac3` and `.264`, but not the `.2020` of a folder. */
const FILE_EXTENSION = /^\.([a-z][a-z\d]{0,3}|26\d)$/i;

/** The path of an item. `mark`, if any, goes into it to make it another. */
export type Namer = (item: Item, mark?: string) => string;

export interface Target {
  /** The one file, or `-`, where -o is neither a folder nor a template. */
  file?: string;
  /** Whether `file` can hold only one output, unlike a device such as /dev/null. */
  isSingle?: boolean;
  /** Whether the names need the tracks' delays. */
  hasDelay?: boolean;
  /** Call it once for each source, in their order. */
  namerFor(source: ListedSource, paths: PathRegistry): Namer;
}

export function targetOf({ output, perChapter }: ExtractFlags): Target {
  if (output === undefined) return folderTarget(({ input }) => isUrl(input) ? "" : splitPath(input).folder);
  if (output === "") throw new MkvxError("invalid-argument", "-o needs a folder, a template or a file");
  const stats = output === STANDARD_STREAM ? undefined : statOf(output);
  if (isTemplate(output) && !stats?.isDirectory()) {
    const template = parseTemplate(output, perChapter ? [...FIELDS, ...PART_FIELDS] : FIELDS);
    if (splitPath(output).stem !== "") return templateTarget(template);
    if ([...template.fields].some((field) => field !== "dir" && field !== "stem")) {
      throw new MkvxError("invalid-argument", `${output}: end the template with a name, such as {stem}.{id}.{ext}`);
    }
    return folderTarget(({ input }) => template.expand(sourceFields(input)));
  }
  const isFile = stats
    ? !stats.isDirectory()
    : output === STANDARD_STREAM || FILE_EXTENSION.test(splitPath(output).extension);
  return isFile
    ? { file: output, isSingle: !stats?.isCharacterDevice(), namerFor: () => () => output }
    : folderTarget(({ subfolder }) => inFolder(output, subfolder));
}

/** The second source to have a stem in one place gets `stem (2)`, so that the outputs of each stay together. */
function ownStem(stem: string, placeOf: (stem: string) => string, paths: PathRegistry): string {
  const count = paths.countUse(placeOf(stem));
  return count === 1 ? stem : ownStem(`${stem} (${count})`, placeOf, paths);
}

function folderTarget(folderOf: (source: ListedSource) => string): Target {
  const known = [...FIELDS, ...PART_FIELDS, "mark"];
  const templates = new Map(Object.entries(DEFAULT_NAMES).map(([key, name]) => [key, parseTemplate(name, known)]));
  return {
    namerFor(source, paths): Namer {
      const folder = folderOf(source);
      const stem = ownStem(sourceFields(source.input).stem, (stem) => inFolder(folder, `${stem}.*`), paths);
      return ({ kind, fields, start }, mark) => {
        const lang = fields.lang === "und" || fields.type === "video" ? "" : fields.lang;
        const template = templates.get(start === undefined ? kind : "part")!;
        return inFolder(folder, template.expand({ ...fields, stem, lang, mark }));
      };
    },
  };
}

function templateTarget(template: Template): Target {
  return {
    hasDelay: template.fields.has("delay"),
    namerFor({ input }, paths): Namer {
      let { dir, stem } = sourceFields(input);
      if (template.fields.has("stem")) stem = ownStem(stem, (stem) => `${template.expand({ dir, stem })}.*`, paths);
      return ({ fields }, mark) => {
        const path = template.expand({ ...fields, dir, stem });
        const { folder, stem: name, extension } = splitPath(path);
        return mark ? `${folder}${name}.${mark}${extension}` : path;
      };
    },
  };
}
