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
import type { Kept, Retention } from "@/lib/core/retention/schemas";
import { plural } from "@/lib/shared/text/strings";

const QUERY_KEY = ["retention"];
const SPANS = [7, 14, 30, 60, 90, 180, 365, 730, 1825, 3650];
const KINDS: { kept: Kept; label: string; noun: string; help: string }[] = [
  {
    kept: "messageDays",
    label: "Keep messages",
    noun: "message",
    help: "What providers sent, byte for byte. Without its message an event cannot be reprocessed or passed through.",
  },
  {
    kept: "attemptDays",
    label: "Keep delivery attempts",
    noun: "delivery attempt",
    help: "The time and reply of each try. The delivery and its result stay.",
  },
  {
    kept: "eventDays",
    label: "Keep events",
    noun: "event",
    help: "Acknowledged or not, with their payloads, notes and deliveries. A purged event cannot be replayed.",
  },
];

function optionsWith(saved: number | null): Option[] {
  const spans = [...new Set(saved ? [...SPANS, saved] : SPANS)].sort((a, b) => a - b);
  const limited = spans.map((days) => ({
    value: String(days),
    label: days % 365 === 0 ? plural(days / 365, "year") : plural(days, "day"),
  }));
  return [...limited, { value: "", label: "For good" }];
}

function lossesOf(expired: Reply<"POST /api/v1/retention/preview">): string[] {
  return KINDS.filter(({ kept }) => expired[kept].count > 0).map(
    ({ kept, noun }) => `${expired[kept].capped ? "more than " : ""}${plural(expired[kept].count, noun)}`,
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
      const found = lossesOf(await api("POST /api/v1/retention/preview", { body: change }));
      if (found.length > 0) setLosses(found);
      else await save();
    },
  });
  const footer = (
    <Button
      variant="primary"
      loading={submit.isPending}
      disabled={KINDS.every(({ kept }) => values[kept] === saved[kept])}
      onClick={() => submit.mutate()}
    >
      Save
    </Button>
  );

  return (
    <Card footer={footer}>
      <div className="flex flex-col gap-5">
        {KINDS.map(({ kept, label, help }) => (
          <Field key={kept} label={label} help={help}>
            <Select
              className="max-w-48"
              value={values[kept] ?? ""}
              options={optionsWith(saved[kept])}
              onChange={({ target }) => setChange({ ...change, [kept]: Number(target.value) || null })}
            />
          </Field>
        ))}
        <FormError error={submit.error} />
      </div>
      <ConfirmDialog
        open={losses.length > 0}
        onOpenChange={() => setLosses([])}
        title="Purge what is older?"
        description={`This removes ${new Intl.ListFormat("en-GB").format(losses)} now. Only a backup can bring them back.`}
        confirmLabel="Save and purge"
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
        description="How long this workspace keeps its history. Herald purges every hour."
      />
      {isAdmin ? (
        <>
          <QueryState query={settings}>{(saved) => <RetentionForm saved={saved} />}</QueryState>
          <Section title="What always stays">
            <ul className="flex list-disc flex-col gap-1 pl-5 text-muted">
              <li>Each domain’s state, timeline and problems, and the audit log.</li>
              <li>Whatever is still waiting to be read, delivered or acknowledged at the provider.</li>
              <li>A fingerprint of each event, so that a late repeat notifies nobody.</li>
            </ul>
          </Section>
        </>
      ) : (
        <EmptyState icon={Lock} title="Only admins can see the retention settings">
          Ask one if something that you need has been purged.
        </EmptyState>
      )}
    </Page>
  );
}
