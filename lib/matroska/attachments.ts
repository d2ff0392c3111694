import type { Element } from "../ebml/element.ts";
import { stated } from "../ebml/fields.ts";
import { Id } from "../ebml/schema.ts";
import { damageMessage, MkvxError, type WarningHandler } from "../errors.ts";
import type { Reader } from "../io/reader.ts";
import { limitExceeded, LIMITS } from "../limits.ts";
import { dataStartOf, endOf, load, locate, type Location } from "./head.ts";

/** A file stored inside a Matroska file, such as a font or a cover. */
export interface Attachment {
  /** Its place among the attachments, from 1: the ID that mkvmerge shows and mkvextract takes. */
  readonly id: number;
  /** The UID by which tags name it. */
  readonly uid?: bigint;
  /** Its name as stored, which may be anything: make it safe before using it in a path. */
  readonly name: string;
  /** Its media type, such as `font/ttf`. */
  readonly mediaType: string;
  /** What it is, for people. */
  readonly description?: string;
  /** Its size in bytes. */
  readonly size: number;
}

export interface AttachmentEntry {
  attachment: Attachment;
  /** Where its bytes start in the file. */
  position: number;
}

const DESCRIBING_IDS: readonly number[] = [Id.FileUID, Id.FileName, Id.FileMediaType, Id.FileDescription];

/** Reads what describes each attachment, and steps over its data. Damage ends the list with a warning. */
export async function readAttachments(
  reader: Reader,
  locations: readonly Location[],
  warn: WarningHandler,
): Promise<AttachmentEntry[]> {
  const entries: AttachmentEntry[] = [];
  try {
    for (const location of locations) {
      for await (const file of childrenOf(reader, location)) {
        const entry = file.id === Id.AttachedFile ? await readEntry(reader, file, entries.length + 1) : undefined;
        if (entry) entries.push(entry);
      }
    }
  } catch (error) {
    const message = `${damageMessage(error)}; the attachments from ID ${entries.length + 1} on are lost`;
    warn({ code: "damaged", message });
  }
  return entries;
}

async function readEntry(reader: Reader, file: Location, id: number): Promise<AttachmentEntry | undefined> {
  const fields = new Map<number, Element>();
  let data: Location | undefined;
  for await (const child of childrenOf(reader, file)) {
    if (child.id === Id.FileData) data = child;
    else if (DESCRIBING_IDS.includes(child.id)) fields.set(child.id, await load(reader, child));
  }
  return data && {
    position: dataStartOf(data),
    attachment: stated({
      id,
      uid: fields.get(Id.FileUID)?.bigint,
      name: fields.get(Id.FileName)?.text ?? "",
      mediaType: fields.get(Id.FileMediaType)?.text ?? "",
      description: fields.get(Id.FileDescription)?.text,
      size: data.size,
    }),
  };
}

async function* childrenOf(reader: Reader, parent: Location): AsyncGenerator<Location, void> {
  let count = 0;
  for (let position = dataStartOf(parent); position < endOf(parent);) {
    const child = await locate(reader, position);
    if (!child || endOf(child) > endOf(parent)) {
      throw new MkvxError("damaged", `${reader.name}: no valid element at byte ${position}, among the attachments`);
    }
    if (child.id !== Id.CRC32 && ++count > LIMITS.attachments) {
      throw limitExceeded(`${reader.name}: the number of attachments`, LIMITS.attachments);
    }
    yield child;
    position = endOf(child);
  }
}
