// Small HTTP servers on loopback, for the proxies and applications that stand beside the dashboard.
import { once } from "node:events";
import { request, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";

/** Resolves to the port. */
export async function listen(server: Server): Promise<number> {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return (server.address() as AddressInfo).port;
}

export function close(server: Server): void {
  server.closeAllConnections();
  server.close();
}

/** Passes requests under `prefix` on to `target`, without it. Others get a 404. */
export function forwardTo(target: string, prefix = ""): RequestListener {
  return (incoming, outgoing) => {
    const { url = "", method, headers } = incoming;
    if (!url.startsWith(`${prefix}/`)) return void outgoing.writeHead(404).end();
    const onward = request(target + url.slice(prefix.length), { method, headers }, (reply) => {
      reply.pipe(outgoing.writeHead(reply.statusCode ?? 502, reply.headers));
    });
    incoming.pipe(onward.on("error", () => outgoing.destroy()));
  };
}
