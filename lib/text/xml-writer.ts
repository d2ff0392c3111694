import { toHex } from "../bytes.ts";
import type { Element } from "../ebml/element.ts";
import { Id } from "../ebml/schema.ts";
import { formatTime } from "../time/clock.ts";
import { BOM } from "./charset.ts";
import { type XmlElement, xmlElements } from "./xml-schema.ts";
import { escapeXml } from "./xml.ts";

/** MKVToolNix's name for an element that is unknown or out of place. */
const UNKNOWN_ELEMENT = "DummyElement";

/** Mandatory children, and what stands in for each where a file lacks it. */
const STAND_INS: Record<number, [id: number, xml: string] | undefined> = {
  [Id.ChapterAtom]: [Id.ChapterTimeStart, "<ChapterTimeStart>00:00:00.000000000</ChapterTimeStart>"],
  [Id.ChapterDisplay]: [Id.ChapString, "<ChapterString />"],
};

function contentOf(element: Element, type: XmlElement["type"]): string {
  if (type === "text") return escapeXml(element.text);
  if (type === "time") return formatTime(element.bigint, 9);
  return type === "unsigned" ? String(element.bigint) : toHex(element.data);
}

/** The XML document for editions or tags, laid out as by mkvextract. The caller has checked their nesting. */
export function writeXml(root: "Chapters" | "Tags", entries: readonly Element[]): string {
  const known = new Map(xmlElements().map((row) => [row.id, row]));

  // Joining makes one flat string of each element, which takes a fraction of the memory of its pieces.
  function master(id: number, name: string, children: Iterable<Element>, indent: string): string {
    const inner = `${indent}  `;
    const lines = [`${indent}<${name}>`];
    let standIn = STAND_INS[id];
    for (const child of children) {
      if (child.id === standIn?.[0]) standIn = undefined;
      lines.push(write(child, id, inner));
    }
    if (standIn) lines.push(inner + standIn[1]);
    if (lines.length === 1) return `${indent}<${name} />`;
    lines.push(`${indent}</${name}>`);
    return lines.join("\n");
  }

  function write(element: Element, parentId: number, indent: string): string {
    const row = known.get(element.id);
    const { name, type } = row?.parents.includes(parentId) ? row : { name: UNKNOWN_ELEMENT, type: "binary" as const };
    if (type === "master") return master(element.id, name, element.children(), indent);
    return `${indent}<${name}${type === "binary" ? ' format="hex"' : ""}>${contentOf(element, type)}</${name}>`;
  }

  const docType = `<!-- <!DOCTYPE ${root} SYSTEM "matroska${root.toLowerCase()}.dtd"> -->`;
  return `<?xml version="1.0"?>\n${docType}\n${master(Id[root], root, entries, "")}\n`;
}

/** The same as mkvextract saves it: with a byte-order mark, LF for CRLF, and as nothing if there are no entries. */
export function writeXmlAsMkvextract(root: "Chapters" | "Tags", entries: readonly Element[]): string {
  return entries.length === 0 ? "" : BOM + writeXml(root, entries).replaceAll("\r\n", "\n");
}
