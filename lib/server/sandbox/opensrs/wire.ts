import { XMLParser, XMLValidator } from "fast-xml-parser";

interface Element {
  key?: string;
  "#text"?: string;
  item?: Element[];
  dt_assoc?: Element | "";
  dt_array?: Element | "";
}

interface Document {
  OPS_envelope?: { body?: { data_block?: Element } };
}

/** Goes on the wire as it is, unescaped. */
export class RawXml {
  constructor(readonly xml: string) {}
}

const parser = new XMLParser({
  ignoreAttributes: false,
  attributeNamePrefix: "",
  parseTagValue: false,
  htmlEntities: true,
  isArray: (name) => name === "item",
});

function unpack(element: Element): unknown {
  const container = element.dt_assoc ?? element.dt_array;
  if (container === undefined) return element["#text"] ?? "";
  const items = container === "" ? [] : (container.item ?? []);
  return element.dt_assoc === undefined
    ? items.toSorted((a, b) => Number(a.key) - Number(b.key)).map(unpack)
    : Object.fromEntries(items.map((item) => [item.key, unpack(item)]));
}

export function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value !== null ? { ...value } : {};
}

/** The fields of an envelope. Undefined unless it is well formed and has both the declaration and the DOCTYPE. */
export function parseEnvelope(xml: string): Record<string, unknown> | undefined {
  const prologue = /^\s*<\?xml[^>]*encoding=[^>]*\?>\s*<!DOCTYPE OPS_envelope/.test(xml);
  if (!prologue || XMLValidator.validate(xml) !== true) return undefined;
  const block = (parser.parse(xml) as Document).OPS_envelope?.body?.data_block;
  return block && fieldsOf(unpack(block));
}

function escaped(text: string): string {
  const names: Record<string, string> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot", "'": "apos" };
  return text.replace(/[&<>"']|[^\n -~]/gu, (sign) => `&${names[sign] ?? `#${sign.codePointAt(0)}`};`);
}

function pack(value: unknown, indent: string): string {
  if (value instanceof RawXml) return value.xml;
  if (typeof value !== "object" || value === null) return escaped(String(value ?? ""));
  const tag = Array.isArray(value) ? "dt_array" : "dt_assoc";
  // Written backwards: a client may rely on keys, never on the order in the document.
  const items = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .reverse()
    .map(([key, item]) => `${indent}  <item key="${escaped(key)}">${pack(item, `${indent}  `)}</item>\n`);
  return `\n${indent} <${tag}>\n${items.join("")}${indent} </${tag}>\n${indent}`;
}

export function replyEnvelope(fields: Record<string, unknown>): string {
  return `<?xml version='1.0' encoding="UTF-8" standalone="no" ?>
<!DOCTYPE OPS_envelope SYSTEM "ops.dtd">
<OPS_envelope>
 <header><version>0.9</version></header>
 <body>
  <data_block>${pack({ protocol: "XCP", action: "REPLY", ...fields }, "  ")}</data_block>
 </body>
</OPS_envelope>
`;
}
