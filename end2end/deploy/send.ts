// HTTP requests that, unlike `fetch`, can choose their source address and take a test certificate.
import { once } from "node:events";
import http, { type IncomingHttpHeaders, type IncomingMessage } from "node:http";
import http2 from "node:http2";
import https from "node:https";
import { text } from "node:stream/consumers";

export interface Sending {
  from?: string;
  headers?: Record<string, string>;
  /** Makes it a POST. */
  form?: Record<string, string>;
}

export interface Answer {
  status?: number;
  /** Without the date, so that two answers can be compared. */
  headers: IncomingHttpHeaders;
  body: string;
}

export async function send(url: string, { from, headers, form }: Sending = {}): Promise<Answer> {
  const request = (url.startsWith("https:") ? https : http).request(url, {
    method: form ? "POST" : "GET",
    headers: { ...headers, ...(form && { "content-type": "application/x-www-form-urlencoded" }) },
    localAddress: from,
    agent: false,
    rejectUnauthorized: false,
  });
  request.end(form && new URLSearchParams(form).toString());
  const [response] = (await once(request, "response")) as [IncomingMessage];
  delete response.headers.date;
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

/** The statuses seen in 800 requests, 50 at a time. One connection makes them quick. */
export async function flood(origin: string, path: string, from: string): Promise<Set<number>> {
  const options = { localAddress: from, rejectUnauthorized: false };
  const session = http2.connect(origin, options);
  const statuses = new Set<number>();
  const ask = async () => {
    const [headers] = await once(session.request({ ":path": path }).resume(), "response");
    statuses.add(headers[":status"]);
  };
  for (let round = 0; round < 16; round++) await Promise.all(Array.from({ length: 50 }, ask));
  session.close();
  return statuses;
}
