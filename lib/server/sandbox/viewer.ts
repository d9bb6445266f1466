import type { ReceivedMail } from "./mail-server";
import { serve, type SandboxRequest, type SandboxServer } from "./server";

const SHOWN = 40;
const STYLE = `:root{color-scheme:light dark;font:14px/1.5 system-ui,sans-serif}body{max-width:1200px;margin:auto;padding:24px}
main{display:grid;gap:32px;grid-template-columns:repeat(auto-fit,minmax(min(420px,100%),1fr))}h1{font-size:20px;margin:0}h2{font-size:15px}
details{border-top:1px solid #8884;padding:8px 0}summary{cursor:pointer;overflow-wrap:anywhere}small{opacity:.75}
pre{white-space:pre-wrap;overflow-wrap:anywhere;font-size:12px}iframe{width:100%;height:460px;border:0;margin-top:8px}`;

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function mailItem({ subject = "", recipients, html, text = "" }: ReceivedMail): string {
  const body = html
    ? `<iframe sandbox="allow-popups" loading="lazy" title="Mail" srcdoc="${escaped(html)}"></iframe>`
    : `<pre>${escaped(text)}</pre>`;
  return `<details><summary>${escaped(subject)} <small>to ${escaped(recipients.join(", "))}</small></summary>${body}</details>`;
}

function requestItem({ method, url, headers, body }: SandboxRequest): string {
  const text = body.toString("utf8");
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${String(value)}`);
  return `<details><summary>${method} ${escaped(url.pathname)} <small>${escaped(text.slice(0, 70))}…</small></summary><pre>${escaped([...lines, "", text].join("\n"))}</pre></details>`;
}

function column<Item>(title: string, items: readonly Item[], render: (item: Item) => string): string {
  return `<section><h2>${title} (${items.length})</h2>${items.slice(-SHOWN).reverse().map(render).join("") || "<p>Nothing yet.</p>"}</section>`;
}

/** A page that shows what the sandbox's mail server and webhook receiver were sent. */
export function startViewer(
  mails: readonly ReceivedMail[],
  requests: readonly SandboxRequest[],
): Promise<SandboxServer> {
  return serve(() => ({
    status: 200,
    headers: { "content-type": "text/html; charset=utf-8" },
    body: `<!doctype html><html lang="en"><meta name="viewport" content="width=device-width"><title>Herald sandbox</title><style>${STYLE}</style>
<h1>What Herald sent</h1><p>Newest first. <a href="/">Refresh</a></p>
<main>${column("Mail", mails, mailItem)}${column("Webhooks and chat", requests, requestItem)}</main></html>`,
  }));
}
