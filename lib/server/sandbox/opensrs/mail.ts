import MailComposer from "nodemailer-current/lib/mail-composer";

export interface MailOptions {
  /** Where the JSON goes. Default: the text body. */
  place?: "text" | "html" | "attachment";
  encoding?: "quoted-printable" | "base64";
  from?: string;
}

/** OpenSRS's event notification for `payload`, as a complete mail message. */
export function mailFor(
  payload: Record<string, unknown>,
  { place = "text", encoding, from = "OpenSRS <no-reply@opensrs.com>" }: MailOptions = {},
): Promise<Buffer> {
  const json = JSON.stringify(payload);
  const html = json.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
  const content = {
    text: { text: `${json}\n` },
    html: { html: `<html><body><p>${html}</p></body></html>` },
    attachment: { text: "The event is attached.\n", attachments: [{ filename: "event_data.json", content: json }] },
  };
  const subject = ["Event notification", payload.object, payload.event, payload.event_id].join(": ");
  return new MailComposer({ from, to: "tech@reseller.example", subject, encoding, ...content[place] })
    .compile()
    .build();
}
