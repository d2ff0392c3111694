import { createServer } from "node:http";

/** Answers as a plain file server does. With `cutAfter`, it drops the connection after that many bytes of the body. */
export function sendFile(
  request,
  response,
  bytes,
  { ranges = true, headers = {}, cutAfter, maxLength = Infinity } = {},
) {
  const asked = ranges && /^bytes=(\d+)-(\d+)$/.exec(request.headers.range ?? "");
  const start = asked ? Number(asked[1]) : 0;
  if (asked && start >= bytes.length) return response.writeHead(416).end();
  const body = asked ? bytes.subarray(start, Math.min(Number(asked[2]) + 1, start + maxLength)) : bytes;
  const range = asked && { "content-range": `bytes ${start}-${start + body.length - 1}/${bytes.length}` };
  response.writeHead(asked ? 206 : 200, { "content-length": body.length, ...range, ...headers });
  if (cutAfter < body.length) response.write(body.subarray(0, cutAfter), () => response.socket.end());
  else response.end(body);
}

/** A server on the loopback interface until the end of the `await using` scope. `handle` also gets a count from 0. */
export async function serve(handle) {
  const requests = [];
  const server = createServer((request, response) => handle(request, response, requests.push(request) - 1));
  await new Promise((resume) => server.listen(0, "127.0.0.1", resume));
  const origin = `http://127.0.0.1:${server.address().port}`;
  return {
    origin,
    url: `${origin}/film.mkv`,
    requests,
    [Symbol.asyncDispose]: () =>
      new Promise((resume) => {
        server.close(resume);
        server.closeAllConnections();
      }),
  };
}
