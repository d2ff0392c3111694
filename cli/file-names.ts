// Names of outputs. Text from a file may be anything, and must never lead out of the folder that the user chose.
import { MkvxError } from "../mod.ts";
import { isWindows, process } from "./system.ts";

/** File systems allow 255; the rest is room for a number that makes a name unique, or a longer extension. */
const MAX_NAME_BYTES = 240;
/** In UTF-8, for one unit of UTF-16. */
const MAX_BYTES_PER_UNIT = 3;
const STAND_IN = "_";
// Separators, what Windows forbids, controls, halves of surrogate pairs, and the marks that reverse text.
const UNSAFE_CHARACTERS = /[/\\<>:"|?*\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
/** Windows takes these for devices, whatever extension follows. */
const DEVICE_NAME = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)/i;
const EXTENSION = /(?<=.)\.[^. ]{1,16}$/su;
/** Other braces are plain text, as in Plex's `Film {imdb-tt0000001}`. */
const FIELD = /\{\{(\w+)\}\}|\{(\w+)\}/g;

export function isUrl(source: string): boolean {
  return /^https?:\/\//i.test(source);
}

function separators(): RegExp {
  return isWindows ? /[\\/]/ : /\//;
}

/** A path's folder with its separator, its name without the extension, and the extension with its dot. */
export function splitPath(path: string): { folder: string; stem: string; extension: string } {
  const name = path.split(separators()).at(-1)!;
  const extension = EXTENSION.exec(name)?.[0] ?? "";
  const folder = path.slice(0, path.length - name.length);
  return { folder, stem: name.slice(0, name.length - extension.length), extension };
}

/** `name` inside `folder`. Nothing is resolved, so that `link/..` keeps its meaning. */
export function inFolder(folder: string, name: string): string {
  return folder === "" || separators().test(folder.at(-1)!) ? folder + name : `${folder}/${name}`;
}

function byteLength(text: string): number {
  return new TextEncoder().encode(text).length;
}

function shorten(text: string, maxBytes: number): string {
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(Math.max(0, maxBytes))).read);
}

/** Windows drops dots and spaces from a name's end. Without them, `.` and `..` are gone too. */
function ordinary(name: string): string {
  let end = name.length;
  while (end > 0 && ". ".includes(name[end - 1])) end--;
  const trimmed = name.slice(0, end);
  return trimmed === "" || trimmed === "-" ? STAND_IN : trimmed;
}

function notDevice(name: string): string {
  return DEVICE_NAME.test(name) ? STAND_IN + name : name;
}

/** One file name, valid on every system, as near to `text` as can be. A long one keeps its extension. */
export function safeFileName(text: string): string {
  const name = ordinary(text.replace(UNSAFE_CHARACTERS, STAND_IN).trim());
  const { stem, extension } = splitPath(name);
  return notDevice(ordinary(shorten(stem, MAX_NAME_BYTES - byteLength(extension)) + extension));
}

/** What messages call a source. A URL loses its user, password and query, which may be secret. */
export function sourceName(source: string): string {
  if (source === "-") return "standard input";
  return isUrl(source) ? source.replace(/\/\/[^/]*@/, "//").split(/[?#]/)[0] : source;
}

/** The `{dir}` and `{stem}` of a path, a URL or `-`. */
export function sourceFields(source: string): { dir: string; stem: string } {
  if (source === "-") return { dir: ".", stem: "stdin" };
  if (!isUrl(source)) {
    const { folder, stem } = splitPath(source);
    return { dir: folder.length > 1 ? folder.slice(0, -1) : folder || ".", stem };
  }
  const { unescape } = process.getBuiltinModule("node:querystring");
  const name = unescape(source.split(/[?#]/)[0].split("/").slice(3).at(-1) ?? "");
  return { dir: ".", stem: splitPath(safeFileName(name || "download")).stem };
}

export function isTemplate(text: string): boolean {
  return text.search(FIELD) >= 0;
}

/** A path with `{field}`s in it. `{{field}}` stands for the text `{field}`. */
export interface Template {
  /** The fields that it has. */
  fields: ReadonlySet<string>;
  /**
   * The path for these values. `dir` and `stem`, which come from `sourceFields`, keep their characters; the others are
   * made safe. An empty field takes with it the dot, dash, underscore or space before it.
   */
  expand(values: Readonly<Record<string, string | number | undefined>>): string;
}

interface Piece {
  text: string;
  field?: string;
}

/** Refuses a field that is not among `known`. */
export function parseTemplate(template: string, known: readonly string[]): Template {
  const fields = new Set<string>();
  const names = template.split(separators()).map((name) => {
    const pieces: Piece[] = [];
    let end = 0;
    for (const { 0: whole, 1: escaped, 2: field, index } of name.matchAll(FIELD)) {
      if (field && !known.includes(field)) {
        const list = known.map((each) => `{${each}}`).join(" ");
        throw new MkvxError("invalid-argument", `"${template}" has the unknown field ${whole} (use ${list})`);
      }
      if (field) fields.add(field);
      pieces.push({ text: name.slice(end, index) }, field ? { text: "", field } : { text: `{${escaped}}` });
      end = index + whole.length;
    }
    return [...pieces, { text: name.slice(end) }];
  });
  return { fields, expand: (values) => names.map((pieces) => expandName(pieces, values)).join("/") };
}

function expandName(template: readonly Piece[], values: Parameters<Template["expand"]>[0]): string {
  const pieces: Piece[] = [];
  let folder = "";
  for (const { text, field } of template) {
    const value = field ? String(values[field] ?? "") : text;
    const last = pieces.at(-1);
    if (field && value === "" && last && !last.field) last.text = last.text.replace(/( - |[._ -])$/, "");
    if (field === "dir") folder += pieces.splice(0).map((piece) => piece.text).join("") + value;
    else if (!field || field === "stem") pieces.push({ text: value, field });
    else pieces.push({ text: value.replace(UNSAFE_CHARACTERS, STAND_IN).trim(), field });
  }
  const join = (): string => pieces.map((piece) => piece.text).join("");
  const filled = pieces.filter((piece) => piece.field);
  if (filled.length === 0) return folder + join();

  // The longest field gives way, so that numbers and the extension survive.
  const mayBeLong = join().length * MAX_BYTES_PER_UNIT > MAX_NAME_BYTES;
  for (let excess: number; mayBeLong && (excess = byteLength(join()) - MAX_NAME_BYTES) > 0;) {
    const longest = filled.reduce((a, b) => byteLength(b.text) > byteLength(a.text) ? b : a);
    const size = byteLength(longest.text);
    if (size === 0) break;
    longest.text = shorten(longest.text, Math.max(size - excess, size >> 1));
  }
  // Where a source is called Con.Air.mkv, the system has no such device, and players look for Con.Air.en.srt.
  const startsAsSource = pieces.find((piece) => piece.text)?.field === "stem" && DEVICE_NAME.test(`${values.stem}`);
  return folder + (startsAsSource ? ordinary(join()) : notDevice(ordinary(join())));
}
