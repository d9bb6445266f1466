import type { ReactNode } from "react";
import { CodeBlock, JsonView } from "@/components/ui/json-view";
import { Section } from "@/components/ui/page";
import type { SentRequest } from "@/lib/delivery/channels/sent-request";

function Body({ body }: { body: string }): ReactNode {
  let value: unknown;
  try {
    value = JSON.parse(body);
  } catch {
    return <CodeBlock label="body" text={body} />;
  }
  return <JsonView label="body" value={value} />;
}

export function SentRequestSection({
  request: { method, url, headers, body, note },
}: {
  request: SentRequest;
}): ReactNode {
  const head = [`${method} ${url}`, ...Object.entries(headers).map(([name, value]) => `${name}: ${value}`)];
  return (
    <Section
      level={3}
      title={method === "SMTP" ? "Email as sent" : "Request as sent"}
      description={`From the latest attempt. ${note ?? "Secrets are hidden."}`}
      className="border-t pt-5"
    >
      <CodeBlock label="headers" text={head.join("\n")} />
      <Body body={body} />
    </Section>
  );
}
