import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/**
 * Gives every request the same reply, on loopback, until the test ends. It keeps the requests.
 * The reply is chunked, unless `extra` has a `content-length` among its headers.
 */
export async function serve(status, body = "", type = "application/json", extra = {}) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    requests.push({ method, url, type: headers["content-type"], body: await text(request) });
    response.writeHead(status, { "content-type": type, connection: "close", ...extra }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}
