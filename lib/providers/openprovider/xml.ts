import { XMLBuilder, XMLParser } from "fast-xml-parser";
import { decodeText } from "@/lib/infra/text/decode";
import { callProvider } from "../shared/call";
import { objectOf, textOf, type JsonObject } from "../shared/payload";
import { unexpected, type Answer } from "./failures";
import type { RestApi } from "./rest";

function replyOf(text: string): JsonObject {
  try {
    const document: unknown = new XMLParser({ parseTagValue: false }).parse(text, true);
    return objectOf(objectOf(objectOf(document).openXML).reply);
  } catch {
    return {};
  }
}

/** One command to the XML API, which lives at the REST address less its version and takes the login each time. */
export async function callXml({ baseUrl, config }: RestApi, command: JsonObject): Promise<Answer> {
  const credentials = { username: config.username, password: config.password };
  const reply = await callProvider("openprovider", {
    method: "POST",
    url: `${baseUrl.replace(/\/v\d\w*$/, "")}/`,
    // Its replies are a few settings, and the parser needs many times their size in memory.
    maxBytes: 2 ** 20,
    headers: { "content-type": "text/xml; charset=utf-8" },
    body: `<?xml version="1.0" encoding="UTF-8"?>${new XMLBuilder().build({ openXML: { credentials, ...command } })}`,
  });
  const { code, desc, data } = replyOf(decodeText(reply.body));
  if (!/^\d+$/.test(textOf(code) ?? ""))
    throw unexpected(`with something that is not its XML (HTTP ${reply.status})`, reply.retryAfterMs);
  return { code: Number(code), desc: textOf(desc), data };
}
