import type { Source } from "../source.ts";
import { type Exchange, Setback } from "./exchange.ts";
import { type Remote, Status, wholeSizeOf } from "./remote.ts";
import type { Answer } from "./span.ts";

/** A file on a server that ignores ranges, as a pipe. After a dropped connection it starts again and catches up. */
export function downloadSource(remote: Remote, first: Answer, signal: AbortSignal): Source {
  const size = wholeSizeOf(first.response);
  let exchange: Exchange | undefined = first.exchange;
  /** The bytes that the present connection has brought. */
  let received = 0;
  let rest: Uint8Array = new Uint8Array();
  remote.checkVersion(first.response, size);

  /** The next bytes from `position` on; none at the end. */
  async function receive(position: number): Promise<Uint8Array> {
    try {
      if (!exchange) {
        const answer = await remote.request(signal);
        [exchange, received] = [answer.exchange, 0];
        if (answer.response.status !== Status.Whole) throw new Setback("the server does not send the whole file");
        remote.checkVersion(answer.response, wholeSizeOf(answer.response));
      }
      for (let piece: Uint8Array | undefined; (piece = await exchange.next());) {
        received += piece.length;
        if (received > position) return piece.subarray(piece.length - (received - position));
      }
      if (received < (size ?? position)) throw new Setback("the connection closed early");
      return new Uint8Array();
    } catch (error) {
      exchange?.close();
      exchange = undefined;
      if (remote.isRecognisable || !(error instanceof Setback)) throw error;
      throw remote.error(
        "read-failed",
        `${error.message} at byte ${position}, and this server offers no way to resume`,
      );
    }
  }

  return {
    name: remote.name,
    size: undefined,
    async read(into: Uint8Array, position: number): Promise<number> {
      if (rest.length === 0) rest = await remote.persist(signal, () => receive(position));
      const part = rest.subarray(0, into.length);
      into.set(part);
      rest = rest.subarray(part.length);
      return part.length;
    },
  };
}
