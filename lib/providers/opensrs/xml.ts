import { UnreadableError } from "../errors";
import { MAX_PAYLOAD_DEPTH } from "../shared/payload";

// OPS has six tags, and is read here without an XML library, for two reasons. Whatever is not OPS markup has to count as
// text, so that one stray `&` or `<` in a note cannot block the whole queue. And a library that builds text a character
// at a time needs over 500 MB for a reply of 16 MB.

/** What an OPS envelope contains. Every leaf is text, as an id of digits around one "e" would not survive as a number. */
export type OpsValue = string | OpsValue[] | { [key: string]: OpsValue };

/** An element whose end has not been reached. */
interface OpenElement {
  tag: string;
  key: string;
  text: string;
  items: [key: string, value: OpsValue][];
  /** Of its first child that is not an item. It takes the place of the text. */
  value?: OpsValue;
}

/** Tags, entities and line ends in one envelope. 20 MB of real events have about a million. */
export const MAX_XML_TOKENS = 1_500_000;

const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", apos: "'", quot: '"' }));
const ENTITY = /&(?:amp|lt|gt|apos|quot|#\d{1,10}|#x[\da-fA-F]{1,8});/g;
const TAG_START = /<\/?(item|data_block|dt_(?:assoc|array|scalar|scalarref))(?=[\s/>])/;
const TOKEN = new RegExp(`${TAG_START.source}|<!\\[CDATA\\[|<!--|${ENTITY.source}|\\r\\n?`, "g");
const TAG_END = /((?:\s+[\w:.-]+\s*=\s*(?:"[^"]{0,10000}"|'[^']{0,10000}')){0,20})\s*(\/?)>/y;
const KEY = /\skey\s*=\s*(?:"([^"]*)"|'([^']*)')/;

function escapeText(text: string): string {
  const named = [...ENTITIES].reduce((result, [name, sign]) => result.replaceAll(sign, `&${name};`), text);
  return named.replaceAll("\r", "&#13;");
}

function characterOf(entity: string): string {
  if (entity[1] !== "#") return ENTITIES.get(entity.slice(1, -1)) ?? entity;
  const code = Number(`0${entity.slice(2, -1)}`);
  return code <= 0x10ffff ? String.fromCodePoint(code) : entity;
}

function keyIn(attributes: string): string {
  const match = KEY.exec(attributes);
  const key = match?.[1] ?? match?.[2] ?? "";
  return key.includes("&") ? key.replace(ENTITY, characterOf) : key;
}

function valueOf({ tag, text, items, value }: OpenElement): OpsValue {
  if (tag === "dt_assoc") return Object.fromEntries(items);
  if (tag === "dt_array") return items.sort(([a], [b]) => Number(a) - Number(b)).map(([, item]) => item);
  return value ?? text;
}

function malformed(): UnreadableError {
  return new UnreadableError("The XML is not well formed.");
}

/** The value of the element that `xml` starts with. */
function readElement(xml: string): OpsValue {
  const parents: OpenElement[] = [];
  let current: OpenElement = { tag: "", key: "", text: "", items: [] };
  for (let at = 0, tokens = 0; tokens < MAX_XML_TOKENS; tokens++) {
    TOKEN.lastIndex = at;
    const match = TOKEN.exec(xml);
    if (!match) throw malformed();
    const { 0: token, 1: tag, index } = match;
    current.text += xml.slice(at, index);
    at = index + token.length;
    if (token === "<!--" || token === "<![CDATA[") {
      const end = xml.indexOf(token === "<!--" ? "-->" : "]]>", at);
      if (end < 0) throw malformed();
      if (token !== "<!--") current.text += xml.slice(at, end);
      at = end + 3;
    } else if (!tag) current.text += token.startsWith("&") ? characterOf(token) : "\n";
    else {
      TAG_END.lastIndex = at;
      const rest = TAG_END.exec(xml);
      if (!rest) throw malformed();
      at = TAG_END.lastIndex;
      const opens = token[1] !== "/";
      if (opens) {
        if (parents.push(current) > 2 * MAX_PAYLOAD_DEPTH) throw new UnreadableError("The XML is nested too deeply.");
        current = { tag, key: rest[1] ? keyIn(rest[1]) : "", text: "", items: [] };
      }
      if (opens && !rest[2]) continue;
      const parent = parents.pop();
      if (!parent || current.tag !== tag) throw malformed();
      if (parents.length === 0) return valueOf(current);
      if (tag === "item") parent.items.push([current.key, valueOf(current)]);
      else parent.value ??= valueOf(current);
      current = parent;
    }
  }
  throw new UnreadableError(`The XML has more than ${MAX_XML_TOKENS.toLocaleString("en")} tags, entities and lines.`);
}

/** The data of one envelope. Only its data block is read, so no DTD is loaded and no declared entity expanded. */
export function decodeEnvelope(xml: string): OpsValue {
  const start = xml.indexOf("<data_block");
  if (!xml.includes("<OPS_envelope")) throw new UnreadableError("The body is HTML or XML, but not an OpenSRS reply.");
  if (start < 0 || xml.lastIndexOf("</data_block") < start) throw new UnreadableError("The XML is cut short.");
  return readElement(xml.slice(start));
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
