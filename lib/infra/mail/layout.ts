import type { Detail, Severity } from "@/lib/shared/model/events";

export interface MailContent {
  subject: string;
  text: string;
  html?: string;
}

interface Link {
  label: string;
  url: string;
}

interface ListItem {
  severity: Severity;
  title: string;
  byline: string;
  advice?: string;
  url: string;
}

/** What a mail says. Every string is plain text. */
export interface MailParts {
  subject: string;
  heading: string;
  tone?: Severity;
  /** A line above the heading. */
  note?: string;
  byline?: string;
  paragraphs?: string[];
  details?: Detail[];
  items?: ListItem[];
  afterItems?: string;
  action?: Link;
  footer?: Link;
}

const ACCENT = "#4f46e5";
const TONES: Record<Severity, string> = { info: ACCENT, warning: "#b45309", critical: "#b91c1c" };
const RULE = "border-top:1px solid #e4e4e7";
const FONT = "font:15px/1.5 -apple-system,BlinkMacSystemFont,'Segoe UI',Roboto,Helvetica,Arial,sans-serif";

// Mail programs that drop the style element keep the light colours, which are inline.
const DARK = `@media (prefers-color-scheme:dark){
body,.page{background:#09090b!important}.card{background:#18181b!important}.card,.ink{color:#f4f4f5!important}
.soft{color:#a1a1aa!important}.critical{color:#f87171!important}.warning{color:#fbbf24!important}
.rule{border-color:#3f3f46!important}}`;

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function smallPrint(text: string | undefined, margin: string, tone: Severity = "info"): string {
  const [name, colour] = tone === "info" ? ["soft", "#62626b"] : [tone, TONES[tone]];
  return text
    ? `<div class="${name}" style="margin:${margin};font-size:13px;color:${colour}">${escape(text)}</div>`
    : "";
}

function detailsTable(details: Detail[]): string {
  const cell = `${RULE};padding:9px 0;vertical-align:top;font-size:14px`;
  const rows = details.map(
    ({ label, value }) =>
      `<tr><td class="rule soft" width="34%" style="${cell};padding-right:12px;color:#62626b">${escape(label)}</td>` +
      `<td class="rule ink" style="${cell};color:#18181b">${escape(value)}</td></tr>`,
  );
  const style = "margin-top:18px;table-layout:fixed;border-collapse:collapse";
  return rows.length > 0 ? `<table role="presentation" width="100%" style="${style}">${rows.join("")}</table>` : "";
}

function list(items: ListItem[]): string {
  const rows = items.map(
    ({ severity, title, byline, advice, url }) =>
      `<div class="rule" style="${RULE};padding:10px 0">` +
      `<a class="ink" href="${escape(url)}" style="color:#18181b;text-decoration:none">${escape(title)}</a>` +
      `${smallPrint(byline, "0", severity)}${smallPrint(advice, "4px 0 0")}</div>`,
  );
  return rows.length > 0 ? `<div style="margin-top:18px">${rows.join("\n")}</div>` : "";
}

function button({ label, url }: Link): string {
  const style = `display:inline-block;padding:11px 20px;border-radius:8px;background:${ACCENT};color:#ffffff;font-weight:600;text-decoration:none`;
  return `<div style="margin-top:20px"><a href="${escape(url)}" style="${style}">${escape(label)}</a></div>`;
}

function htmlOf(parts: MailParts): string {
  const { tone = "info", paragraphs = [], details = [], items = [], action, footer } = parts;
  const body = paragraphs.map((text) => `<p style="margin:16px 0 0">${escape(text).replace(/\r?\n/g, "<br>")}</p>`);
  const foot = footer
    ? `<a class="soft" href="${escape(footer.url)}" style="font-size:13px;color:#62626b">${escape(footer.label)}</a>`
    : "";
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<meta name="color-scheme" content="light dark"><meta name="format-detection" content="telephone=no,date=no,address=no">
<title>${escape(parts.subject)}</title><style>${DARK}</style></head>
<body style="margin:0;background:#f4f4f5"><div class="page" style="padding:20px 12px;background:#f4f4f5;${FONT}">
<div style="max-width:560px;margin:0 auto;word-break:break-word">
<div class="ink" style="padding:0 4px 10px;font-weight:700;color:#18181b">Herald</div>
<div class="card" style="padding:22px 20px 24px;border-radius:10px;border-top:4px solid ${TONES[tone]};background:#ffffff;color:#18181b">
${smallPrint(parts.note, "0 0 6px")}
<h1 style="margin:0;font-size:19px;line-height:1.35;font-weight:600">${escape(parts.heading)}</h1>
${smallPrint(parts.byline, "6px 0 0", items.length > 0 ? "info" : tone)}
${body.join("\n")}${detailsTable(details)}${list(items)}${smallPrint(parts.afterItems, "8px 0 0")}
${action ? button(action) : ""}
</div><div style="padding:12px 4px 0">${foot}</div></div></div></body></html>`;
}

function textOf(parts: MailParts): string {
  const { paragraphs = [], details = [], items = [], action, footer } = parts;
  const blocks = [
    [parts.note, parts.heading, parts.byline].filter(Boolean).join("\n"),
    ...paragraphs,
    details.map(({ label, value }) => `${label}: ${value}`).join("\n"),
    ...items.map(({ title, byline, advice, url }) => [title, byline, advice, url].filter(Boolean).join("\n")),
    parts.afterItems,
    action && `${action.label}: ${action.url}`,
    footer && `-- \n${footer.label}: ${footer.url}`,
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

/** Herald's one mail design, as HTML and as text. */
export function renderMail(parts: MailParts): MailContent {
  return { subject: parts.subject, text: textOf(parts), html: htmlOf(parts) };
}
