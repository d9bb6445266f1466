import { z } from "zod";
import type { Severity } from "@/lib/shared/model/events";
import { optional } from "@/lib/shared/forms/values";
import { oneLine } from "@/lib/shared/text/strings";
import { destinationUrl, headerValue, hostOf, post } from "../http";
import { defineKind } from "../types";
import { fitItems, neutralise, joinParts, wordingOf, type Wording } from "../wording";

// Past 4,096 bytes ntfy turns a message into an attachment.
const MAX_BYTES = 4000;
const MAX_TITLE = 200;
const PRIORITIES: Record<Severity, string> = { info: "default", warning: "high", critical: "urgent" };
const ICONS: Record<Severity, string> = { info: "bell", warning: "warning", critical: "rotating_light" };

function messageOf({ title, byline, note, details, items, url }: Wording): string {
  const head = `${title}\n${joinParts(byline, note)}\n`;
  const lines = [
    ...details.map(({ label, value }) => `${label}: ${value}\n`),
    ...items.map((item) => `\n${item.title}\n${item.byline}\n${item.url}\n`),
  ];
  const { shown, rest } = fitItems(lines, MAX_BYTES - Buffer.byteLength(head + url), (line) => Buffer.byteLength(line));
  return `${head}${shown.join("")}\n${rest ? `${rest}\n` : ""}${url}`;
}

/** ntfy reads RFC 2047 in headers, which cannot carry other characters as they are. */
function encodeHeader(text: string): string {
  return /^[ -~]*$/.test(text) && !text.includes("=?") ? text : `=?UTF-8?B?${Buffer.from(text).toString("base64")}?=`;
}

export const ntfy = defineKind({
  id: "ntfy",
  description: "Push notifications on a phone or desktop, from ntfy.sh or your own server.",
  config: z.object({
    url: destinationUrl.refine(
      (url) => new URL(url).pathname !== "/",
      "Must end in the topic, as in https://ntfy.sh/your-topic.",
    ),
    token: optional(headerValue),
  }),
  fields: [
    {
      name: "url",
      label: "Topic URL",
      type: "url",
      placeholder: "https://ntfy.sh/your-topic",
      required: true,
      secret: true,
      address: true,
    },
    { name: "token", label: "Access token", type: "text", help: "For a protected topic.", secret: true },
  ],
  setupSteps: [
    {
      title: "Pick a topic",
      text: "On a public server anyone who knows its name can read it, so make it hard to guess.",
    },
    { title: "Subscribe", text: "Add the topic in the ntfy app. Critical events arrive at the highest priority." },
  ],
  target: hostOf,
  send(notice, { url, token }) {
    const wording = wordingOf(notice, neutralise);
    return post({
      url,
      body: messageOf(wording),
      headers: {
        "content-type": "text/plain; charset=utf-8",
        title: encodeHeader(oneLine(wording.title, MAX_TITLE)),
        priority: PRIORITIES[wording.severity],
        tags: ICONS[wording.severity],
        click: wording.url,
        ...(token && { authorization: `Bearer ${token}` }),
      },
      secrets: [token ?? ""],
    });
  },
});
