"use client";

import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { Lock } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field, FormError } from "@/components/ui/field";
import { Select, type Option } from "@/components/ui/input";
import { Card, Page, PageHeader, Section } from "@/components/ui/page";
import { EmptyState, QueryState } from "@/components/ui/states";
import { toastDone } from "@/components/ui/toast";
import { api, type Reply } from "@/lib/api/client";
import type { RetentionSetting, Retention } from "@/lib/core/retention/schemas";
import { plural } from "@/lib/shared/text/strings";

const QUERY_KEY = ["retention"];
const SPANS = [7, 14, 30, 60, 90, 180, 365, 730, 1825, 3650];
const KINDS: { setting: RetentionSetting; label: string; noun: string; help: string }[] = [
  {
    setting: "messageDays",
    label: "Keep messages",
    noun: "message",
    help: "Exactly what providers sent. Once its message is deleted, an event cannot be reprocessed, or forwarded in its original form.",
  },
  {
    setting: "attemptDays",
    label: "Keep delivery attempts",
    noun: "delivery attempt",
    help: "The time and response of each attempt. The delivery and its result are kept.",
  },
  {
    setting: "eventDays",
    label: "Keep events",
    noun: "event",
    help: "All events, acknowledged or not, with their payloads, notes and deliveries. A deleted event cannot be replayed.",
  },
];

function optionsWith(saved: number | null): Option[] {
  const spans = [...new Set(saved ? [...SPANS, saved] : SPANS)].sort((a, b) => a - b);
  const limited = spans.map((days) => ({
    value: String(days),
    label: days % 365 === 0 ? plural(days / 365, "year") : plural(days, "day"),
  }));
  return [...limited, { value: "", label: "Forever" }];
}

function describeLosses(expired: Reply<"POST /api/v1/retention/preview">): string[] {
  return KINDS.filter(({ setting }) => expired[setting].count > 0).map(
    ({ setting, noun }) => `${expired[setting].capped ? "more than " : ""}${plural(expired[setting].count, noun)}`,
  );
}

function RetentionForm({ saved }: { saved: Retention }): ReactNode {
  const client = useQueryClient();
  const [change, setChange] = useState<Partial<Retention>>({});
  const [losses, setLosses] = useState<string[]>([]);
  const values = { ...saved, ...change };

  async function save(): Promise<void> {
    client.setQueryData(QUERY_KEY, await api("PATCH /api/v1/retention", { body: change }));
    setChange({});
    toastDone("Saved the retention settings");
  }

  const submit = useMutation({
    async mutationFn() {
      const found = describeLosses(await api("POST /api/v1/retention/preview", { body: change }));
      if (found.length > 0) setLosses(found);
      else await save();
    },
  });
  const footer = (
    <Button
      variant="primary"
      loading={submit.isPending}
      disabled={KINDS.every(({ setting }) => values[setting] === saved[setting])}
      onClick={() => submit.mutate()}
    >
      Save
    </Button>
  );

  return (
    <Card footer={footer}>
      <div className="flex flex-col gap-5">
        {KINDS.map(({ setting, label, help }) => (
          <Field key={setting} label={label} help={help}>
            <Select
              className="max-w-48"
              value={values[setting] ?? ""}
              options={optionsWith(saved[setting])}
              onChange={({ target }) => setChange({ ...change, [setting]: Number(target.value) || null })}
            />
          </Field>
        ))}
        <FormError error={submit.error} />
      </div>
      <ConfirmDialog
        open={losses.length > 0}
        onOpenChange={() => setLosses([])}
        title="Delete older data?"
        description={`This permanently deletes ${new Intl.ListFormat("en-GB").format(losses)} now. Only a backup can bring them back.`}
        confirmLabel="Save and delete"
        danger
        onConfirm={save}
      />
    </Card>
  );
}

export function RetentionSettings(): ReactNode {
  const isAdmin = useCan("admin");
  const settings = useQuery({ queryKey: QUERY_KEY, queryFn: () => api("GET /api/v1/retention"), enabled: isAdmin });
  return (
    <Page width="narrow">
      <PageHeader
        title="Retention"
        description="How long this workspace keeps its history. Herald deletes older data every hour."
      />
      {isAdmin ? (
        <>
          <QueryState query={settings}>{(saved) => <RetentionForm saved={saved} />}</QueryState>
          <Section title="What is always kept">
            <ul className="flex list-disc flex-col gap-1 pl-5 text-muted">
              <li>Each domain’s state, timeline and problems, and the audit log.</li>
              <li>Anything that is still waiting to be processed or delivered, or for its provider ACK.</li>
              <li>A fingerprint of each event, so that a late duplicate notifies nobody.</li>
            </ul>
          </Section>
        </>
      ) : (
        <EmptyState icon={Lock} title="Only admins can see the retention settings">
          Ask an admin if something that you need has been deleted.
        </EmptyState>
      )}
    </Page>
  );
}
