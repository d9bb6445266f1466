import { XMLParser, XMLValidator } from "fast-xml-parser";
import { UnreadableError } from "../errors";
import { MAX_PAYLOAD_DEPTH } from "../shared/payload";

/** What an OPS envelope holds. Every leaf is text. */
export type OpsValue = string | OpsValue[] | { [key: string]: OpsValue };

type Tag = "data_block" | "dt_assoc" | "dt_array" | "dt_scalar" | "dt_scalarref" | "item";
type XmlNode = Partial<Record<Tag, XmlNode[]>> & { "#text"?: string; ":@"?: { "@_key"?: string } };

const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", apos: "'", quot: '"' }));
const NOT_MARKUP =
  /<!\[CDATA\[([^]*?)(?:\]\]>|$)|<!--[^]*?(?:-->|$)|<(?!\/?(?:item|data_block|dt_(?:assoc|array|scalar|scalarref))[\s/>])|&(?!(?:amp|lt|gt|apos|quot|#\d+|#x[\da-fA-F]+);)/g;

// Numbers stay text, as an id of digits around one "e" would be corrupted. Entities are left to `unescapeText`.
const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  parseTagValue: false,
  trimValues: false,
  processEntities: false,
  maxNestedTags: 2 * MAX_PAYLOAD_DEPTH,
});

function escapeText(text: string): string {
  const named = [...ENTITIES].reduce((result, [name, sign]) => result.replaceAll(sign, `&${name};`), text);
  return named.replaceAll("\r", "&#13;");
}

function unescapeText(text: string): string {
  return text.replace(/&(#?)(\w+);/g, (whole, numeric: string, name: string) => {
    if (!numeric) return ENTITIES.get(name) ?? whole;
    const code = Number(`0${name}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

/** Turns what is not OPS markup into text, so that one stray `&` or `<` in a note cannot block the whole queue. */
function mendText(xml: string): string {
  return xml.replace(NOT_MARKUP, (match, cdata: string | undefined) =>
    match.startsWith("<!--") ? "" : escapeText(cdata ?? match),
  );
}

function itemsOf(nodes: XmlNode[]): [string, OpsValue][] {
  return nodes.flatMap(({ item, ":@": attributes }): [string, OpsValue][] =>
    item ? [[unescapeText(attributes?.["@_key"] ?? ""), valueOf(item)]] : [],
  );
}

function valueOf(nodes: XmlNode[]): OpsValue {
  for (const node of nodes) {
    if (node.dt_assoc) return Object.fromEntries(itemsOf(node.dt_assoc));
    if (node.dt_array)
      return itemsOf(node.dt_array)
        .sort(([a], [b]) => Number(a) - Number(b))
        .map(([, value]) => value);
    const wrapped = node.dt_scalar ?? node.dt_scalarref ?? node.data_block;
    if (wrapped) return valueOf(wrapped);
  }
  return unescapeText(nodes.map((node) => node["#text"] ?? "").join(""));
}

/** The data of one envelope. Only its data block is parsed, so no DTD is loaded and no declared entity expanded. */
export function decodeEnvelope(xml: string): OpsValue {
  const start = xml.indexOf("<data_block");
  const end = xml.lastIndexOf("</data_block");
  if (!xml.includes("<OPS_envelope")) throw new UnreadableError("The body is HTML or XML, but not an OpenSRS reply.");
  if (start < 0 || end < start) throw new UnreadableError("The XML is cut short.");
  const block = mendText(`${xml.slice(start, end)}</data_block>`);
  if (XMLValidator.validate(block) !== true) throw new UnreadableError("The XML is not well formed.");
  try {
    return valueOf(parser.parse(block) as XmlNode[]);
  } catch {
    throw new UnreadableError("The XML is nested too deeply, or is not well formed.");
  }
}

function encodeValue(value: OpsValue): string {
  if (typeof value === "string") return escapeText(value);
  const tag = Array.isArray(value) ? "dt_array" : "dt_assoc";
  const items = Object.entries(value).map(
    ([key, item]) => `<item key="${escapeText(key)}">${encodeValue(item)}</item>`,
  );
  return `<${tag}>${items.join("")}</${tag}>`;
}

export function encodeEnvelope(value: OpsValue): string {
  return [
    '<?xml version="1.0" encoding="UTF-8" standalone="no"?>',
    '<!DOCTYPE OPS_envelope SYSTEM "ops.dtd">',
    "<OPS_envelope><header><version>0.9</version></header>",
    `<body><data_block>${encodeValue(value)}</data_block></body></OPS_envelope>`,
  ].join("\n");
}
