import { z } from "zod";
import { chatUrl, hostOf, post } from "../http";
import { defineKind, type MessageFormat } from "../types";
import { fitWording } from "../fit";
import { neutralise } from "../neutralise";
import { joinParts, type Item, type Wording } from "../wording";

function escape(text: string): string {
  return text.replaceAll("&", "&amp;");
}

function context(text: string): object {
  return { type: "context", elements: [{ type: "plain_text", text: escape(text), emoji: false }] };
}

/** Rich text is shown literally, unlike mrkdwn, which has no way to escape its own marks. */
function richText(elements: object[]): object {
  return { type: "rich_text", elements: [{ type: "rich_text_section", elements }] };
}

function itemBlock({ title, byline, advice, url }: Item): object {
  return richText([
    { type: "link", url, text: title },
    { type: "text", text: `\n${byline}${advice ? `\n${advice}` : ""}` },
  ]);
}

function message({ title, byline, note, details, items, rest, url, action }: Wording): object {
  const facts = details.flatMap(({ label, value }, index) => [
    { type: "text", text: `${index > 0 ? "\n" : ""}${label}: `, style: { bold: true } },
    { type: "text", text: value },
  ]);
  return {
    text: escape(joinParts(title, byline)),
    mrkdwn: false,
    unfurl_links: false,
    unfurl_media: false,
    blocks: [
      richText([{ type: "text", text: title, style: { bold: true } }]),
      context(joinParts(byline, note)),
      ...(facts.length > 0 ? [richText(facts)] : []),
      ...items.map(itemBlock),
      ...(rest ? [context(rest)] : []),
      richText([{ type: "link", url, text: action }]),
    ],
  };
}

const format: MessageFormat = {
  limits: {
    // A webhook takes about one message a second.
    pace: { messages: 60, seconds: 60, burst: 1 },
    // A message has at most 50 blocks, and blocks near 13,000 characters in all have been refused.
    size: { max: 12_000, unit: "characters", items: 40 },
  },
  clean: neutralise,
  render: (wording) => JSON.stringify(message(wording)),
};

export const slack = defineKind({
  id: "slack",
  description: "Messages in a channel, through an incoming webhook.",
  config: z.object({ url: chatUrl }),
  fields: [
    {
      name: "url",
      label: "Webhook URL",
      type: "url",
      placeholder: "https://hooks.slack.com/services/…",
      required: true,
      secret: true,
    },
  ],
  setupSteps: [
    { title: "Create an app", text: "At api.slack.com/apps, create an app in your Slack workspace." },
    { title: "Add a webhook", text: "Turn on Incoming Webhooks, add one, and choose the channel." },
    { title: "Paste its URL", text: "Anyone who has it can post to the channel, so Herald never shows it again." },
  ],
  limits: format.limits,
  format,
  target: hostOf,
  send: (notice, { url }) => post({ url, body: format.render(fitWording(notice, format)) }),
});
