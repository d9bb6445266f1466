"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useEffect, useState, type ReactNode } from "react";
import { Callout } from "@/components/ui/callout";
import { fieldErrors } from "@/components/ui/errors";
import { Select } from "@/components/ui/input";
import { Card, Section } from "@/components/ui/page";
import { SkeletonRows } from "@/components/ui/states";
import { oneLine } from "@/lib/shared/text/strings";
import { destinationQueries } from "./queries";

const TYPING_PAUSE_MS = 300;

export function MailPreview({ config }: { config: Record<string, unknown> }): ReactNode {
  const typed = JSON.stringify({ ...config, to: undefined });
  const [settled, setSettled] = useState(typed);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(typed), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);

  const [eventId, setEventId] = useState<string>();
  const { data: events = [] } = useQuery(destinationQueries.previewEvents());
  const {
    data: mail,
    error,
    isPending,
  } = useQuery({
    ...destinationQueries.preview({ config: JSON.parse(settled) as Record<string, unknown>, eventId }),
    placeholderData: keepPreviousData,
  });
  const problem = error ? (Object.values(fieldErrors(error))[0] ?? error.message) : mail?.problem;

  return (
    <Section
      title="Preview"
      description={
        mail?.eventId === null ? "With a test event, until a real one arrives." : "With one of your latest events."
      }
    >
      {events.length > 1 && (
        <Select
          aria-label="Event to preview"
          options={events.map(({ id, summary }) => ({ value: id, label: oneLine(summary, 80) }))}
          value={eventId ?? mail?.eventId ?? ""}
          onChange={({ target }) => setEventId(target.value)}
        />
      )}
      {problem && (
        <Callout tone="warning" role="status">
          {problem}
        </Callout>
      )}
      {isPending && <SkeletonRows rows={6} />}
      {mail && (
        <Card flush>
          <p className="border-b px-3 py-2 font-medium wrap-anywhere">
            <span className="font-normal text-muted">Subject: </span>
            {mail.subject}
          </p>
          {mail.html ? (
            <iframe title="Preview of the email" sandbox="" srcDoc={mail.html} className="block h-120 w-full" />
          ) : (
            <pre className="p-3 text-xs break-all whitespace-pre-wrap">{mail.text}</pre>
          )}
        </Card>
      )}
    </Section>
  );
}
