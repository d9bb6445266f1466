import { z } from "zod";
import type { Severity } from "@/lib/shared/model/events";
import { chatUrl, hostOf, post } from "../http";
import { defineKind, type MessageFormat } from "../types";
import { fitWording } from "../fit";
import { neutralise } from "../neutralise";
import { joinParts, type Item, type Wording } from "../wording";

const COLOURS: Record<Severity, string> = { info: "Default", warning: "Warning", critical: "Attention" };

/** Text runs are shown literally, whereas a TextBlock or FactSet would read Markdown. */
function paragraph(spacing: "None" | "Small" | "Medium", ...runs: object[]): object {
  return { type: "RichTextBlock", spacing, inlines: runs.map((run) => ({ type: "TextRun", ...run })) };
}

function itemBlocks({ title, byline, advice, url }: Item): object[] {
  return [
    paragraph("Medium", { text: title, selectAction: { type: "Action.OpenUrl", url } }),
    paragraph("None", { text: byline, isSubtle: true, size: "Small" }),
    ...(advice ? [paragraph("None", { text: advice })] : []),
  ];
}

function message({ severity, title, byline, note, details, items, rest, url, action }: Wording): object {
  const content = {
    $schema: "http://adaptivecards.io/schemas/adaptive-card.json",
    type: "AdaptiveCard",
    version: "1.4",
    msteams: { width: "Full" },
    body: [
      paragraph("None", { text: title, weight: "Bolder", size: "Medium", color: COLOURS[severity] }),
      paragraph("None", { text: joinParts(byline, note), isSubtle: true, size: "Small" }),
      ...details.map(({ label, value }) =>
        paragraph("Small", { text: `${label}: `, weight: "Bolder" }, { text: value }),
      ),
      ...items.flatMap(itemBlocks),
      ...(rest ? [paragraph("Medium", { text: rest, isSubtle: true })] : []),
    ],
    actions: [{ type: "Action.OpenUrl", title: action, url }],
  };
  return {
    type: "message",
    attachments: [{ contentType: "application/vnd.microsoft.card.adaptive", contentUrl: null, content }],
  };
}

const format: MessageFormat = {
  limits: {
    // A flow answers before it posts, so it never reports that its limit was passed.
    pace: { messages: 25, seconds: 300, burst: 5 },
    // Teams refuses a message over about 28 kB.
    size: { max: 24_000, unit: "bytes", items: 60 },
  },
  clean: neutralise,
  render: (wording) => JSON.stringify(message(wording)),
};

export const teams = defineKind({
  id: "teams",
  description: "Adaptive Cards in a channel or chat, through a workflow.",
  config: z.object({ url: chatUrl }),
  fields: [
    {
      name: "url",
      label: "Workflow URL",
      type: "url",
      help: "Paste all of it: the long part after the question mark is its signature.",
      required: true,
      secret: true,
    },
  ],
  setupSteps: [
    { title: "Open Workflows", text: "In Teams, open the channel's menu and choose Workflows." },
    {
      title: "Add the webhook template",
      text: "Choose the one that posts to a channel when a webhook request arrives.",
    },
    { title: "Paste its URL", text: "Anyone who has it can post to the channel, so Herald never shows it again." },
  ],
  limits: format.limits,
  format,
  target: hostOf,
  send: (notice, { url }) => post({ url, body: format.render(fitWording(notice, format)) }),
});
