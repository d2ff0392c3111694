const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** What XML 1.0 (section 2.2) allows in no form, not even as a character reference. */
// deno-lint-ignore no-control-regex
const FORBIDDEN = /[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]/gu;

/** Whether XML can hold every character of `text`. */
export function fitsXml(text: string): boolean {
  return text.search(FORBIDDEN) < 0;
}

/** Escapes the content of an element. A character that XML forbids becomes U+FFFD. */
export function escapeXml(text: string): string {
  return text.replace(/[&<>]/g, (character) => ENTITIES[character]).replace(FORBIDDEN, "\ufffd");
}

/** Escapes the value of an attribute in double quotes. */
export function escapeXmlAttribute(text: string): string {
  return escapeXml(text).replace(/["\t\n\r]/g, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}
