/**
 * Takes Matroska and WebM files apart and edits their chapters.
 *
 * @module
 */

export { type ErrorCode, MkvxError, type Warning, type WarningCode, type WarningHandler } from "./lib/errors.ts";
export { formatTime, type Nanoseconds } from "./lib/time/clock.ts";
