import { unescape } from "node:querystring";
import { z } from "zod";
import type { Severity } from "@/lib/shared/model/events";
import { optional } from "@/lib/shared/forms/values";
import { oneLine } from "@/lib/shared/text/strings";
import { hasLogin, headerValue, hostOf, post, urlWithLogin } from "../http";
import { defineKind, type MessageFormat } from "../types";
import { fitWording } from "../fit";
import { neutralise } from "../neutralise";
import { plainText } from "../plain-text";

const MAX_TITLE = 200;
const PRIORITIES: Record<Severity, string> = { info: "default", warning: "high", critical: "urgent" };
const ICONS: Record<Severity, string> = { info: "bell", warning: "warning", critical: "rotating_light" };

/** The token, or else the user name and password in the URL. */
function authorization({ username, password }: URL, token: string | undefined): string | undefined {
  if (token) return `Bearer ${token}`;
  if (!username && !password) return undefined;
  return `Basic ${Buffer.from(`${unescape(username)}:${unescape(password)}`).toString("base64")}`;
}

/** ntfy reads RFC 2047 in headers, which cannot carry other characters as they are. */
function encodeHeader(text: string): string {
  return /^[ -~]*$/.test(text) && !text.includes("=?") ? text : `=?UTF-8?B?${Buffer.from(text).toString("base64")}?=`;
}

const format: MessageFormat = {
  limits: {
    // A server's default: 60 at once, then one every five seconds.
    pace: { messages: 72, seconds: 60, burst: 60 },
    // Past 4,096 bytes ntfy turns a message into an attachment.
    size: { max: 4000, unit: "bytes", items: 40 },
  },
  clean: neutralise,
  render: plainText,
};

export const ntfy = defineKind({
  id: "ntfy",
  description: "Push notifications on a phone or desktop, from ntfy.sh or your own server.",
  config: z
    .object({
      url: urlWithLogin.refine(
        (url) => new URL(url).pathname !== "/",
        "Must end in the topic, as in https://ntfy.sh/your-topic.",
      ),
      token: optional(headerValue),
    })
    .refine(({ url, token }) => !token || !hasLogin(url), {
      path: ["token"],
      error: "Give a token, or a user name and password in the URL, but not both.",
    }),
  fields: [
    {
      name: "url",
      label: "Topic URL",
      type: "url",
      placeholder: "https://ntfy.sh/your-topic",
      help: "To sign in with a password, write https://user:password@host/topic.",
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
  limits: format.limits,
  format,
  target: hostOf,
  send(notice, { url, token }) {
    const wording = fitWording(notice, format);
    const topic = new URL(url);
    const login = authorization(topic, token);
    return post({
      url: topic.origin + topic.pathname + topic.search,
      body: format.render(wording),
      headers: {
        "content-type": "text/plain; charset=utf-8",
        title: encodeHeader(oneLine(wording.title, MAX_TITLE)),
        priority: PRIORITIES[wording.severity],
        tags: ICONS[wording.severity],
        click: wording.url,
        ...(login && { authorization: login }),
      },
      secrets: [login ?? "", unescape(topic.password)],
    });
  },
});
