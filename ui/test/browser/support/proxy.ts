import { once } from "node:events";
import { createServer, request } from "node:http";
import type { AddressInfo } from "node:net";
import { pipeline } from "node:stream";
import { onTestFinished } from "vitest";

/** A reverse proxy that serves a server under /behind/, and that can be taken down. */
export async function startProxy(target: string) {
  let isDown = false;
  const server = createServer((incoming, outgoing) => {
    if (isDown) return void outgoing.destroy();
    const { method, headers, url = "" } = incoming;
    const forwarded = request(
      target + url.slice("/behind/".length),
      { method, headers, agent: false },
      (reply) => {
        outgoing.writeHead(reply.statusCode ?? 502, reply.headers).flushHeaders();
        pipeline(reply, outgoing, () => undefined);
      },
    );
    forwarded.on("error", () => outgoing.destroy());
    incoming.pipe(forwarded);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/behind/`,
    setDown(down: boolean) {
      isDown = down;
      if (down) server.closeAllConnections();
    },
  };
}
