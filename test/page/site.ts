import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

export const escaped = (text: string) => text.replace(/&/g, '&amp;').replace(/</g, '&lt;').replace(/"/g, '&quot;');
export const pre = (text: string) => `<pre>${escaped(text)}</pre>`;

/** A web server on loopback, which is two sites: `127.0.0.1` and `localhost`. */
export async function startSite() {
  const pages: { body: string; headers: Record<string, string> }[] = [];
  const server = createServer((request, response) => {
    const page = pages[Number(request.url?.slice(1))];
    response.writeHead(page ? 200 : 404, page?.headers).end(page?.body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    /** Gives the new page's address. */
    serve(body: string, headers: Record<string, string> = {}, host = '127.0.0.1'): string {
      const html = !headers['content-type'];
      pages.push({
        body: html ? `<!doctype html><title>A page</title><body>${body}` : body,
        headers: { 'content-type': 'text/html; charset=utf-8', ...headers },
      });
      return `http://${host}:${(server.address() as AddressInfo).port}/${pages.length - 1}`;
    },
    close(): void {
      server.close().closeAllConnections();
    },
  };
}

export type Site = Awaited<ReturnType<typeof startSite>>;
