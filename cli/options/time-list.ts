import { MkvxError } from "../../mod.ts";

/** The items of an option's comma-separated list of times, or of things made of times. */
export function splitTimeList(option: string, text: string): string[] {
  const ambiguous = /:\d\d,\d{3}(?![\d:.a-z])/i.test(text);
  if (ambiguous) {
    throw new MkvxError(
      "invalid-argument",
      `${option} ${text}: a comma separates items here; put a point before milliseconds`,
    );
  }
  return text.split(",").map((item) => item.trim());
}
