"use client";

import { useMutation, useQueryClient } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { CopyField, SecretReveal } from "@/components/ui/copy";
import { Dialog } from "@/components/ui/dialog";
import { fieldErrors } from "@/components/ui/errors";
import { Field, FormError } from "@/components/ui/field";
import { Input, Select } from "@/components/ui/input";
import { api } from "@/lib/api/client";
import type { KeyScope } from "@/lib/shared/model/roles";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import { apiKeyQueries } from "./queries";

const SCOPES = [
  { value: "read", label: "Read" },
  { value: "write", label: "Read and write" },
];
const SCOPE_HELP: Record<KeyScope, string> = {
  read: "Sees what a viewer sees: events, the feed, domains and deliveries. It changes nothing.",
  write: "Does what an admin does, such as changing connections and making more keys.",
};
const LIFETIMES = [
  { value: "7", label: "In 7 days" },
  { value: "30", label: "In 30 days" },
  { value: "90", label: "In 90 days" },
  { value: "365", label: "In a year" },
  { value: "", label: "Never" },
];

export function CreateKeyDialog({ onClose }: { onClose: () => void }): ReactNode {
  const client = useQueryClient();
  const [name, setName] = useState("");
  const [scope, setScope] = useState<KeyScope>("read");
  const [days, setDays] = useState("");
  const create = useMutation({
    mutationFn: () =>
      api("POST /api/v1/api-keys", {
        body: { name, scope, expiresAt: days ? fromNow(Number(days) * DAY).toISOString() : null },
      }),
    onSuccess: () => void client.invalidateQueries(apiKeyQueries.list()),
    gcTime: 0,
  });
  const errors = fieldErrors(create.error);

  if (create.data) {
    const { key } = create.data;
    return (
      <Dialog
        key="created"
        open
        onOpenChange={onClose}
        title={`Created “${create.data.name}”`}
        footer={
          <Button variant="primary" onClick={onClose}>
            Done
          </Button>
        }
      >
        <SecretReveal value={key} label="API key" />
        <div className="flex flex-col gap-1.5">
          <p className="font-medium">Try it</p>
          <CopyField label="command" value={`curl ${location.origin}/api/v1/feed -H "Authorization: Bearer ${key}"`} />
        </div>
      </Dialog>
    );
  }
  return (
    <Dialog
      open
      onOpenChange={onClose}
      title="Create an API key"
      onSubmit={() => create.mutate()}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" loading={create.isPending}>
            Create key
          </Button>
        </>
      }
    >
      <Field label="Name" help="The audit log shows what the key does under this name." error={errors.name}>
        <Input
          value={name}
          maxLength={100}
          placeholder="Billing system"
          onChange={({ target }) => setName(target.value)}
        />
      </Field>
      <Field label="Access" help={SCOPE_HELP[scope]}>
        <Select options={SCOPES} value={scope} onChange={({ target }) => setScope(target.value as KeyScope)} />
      </Field>
      <Field label="Expires">
        <Select options={LIFETIMES} value={days} onChange={({ target }) => setDays(target.value)} />
      </Field>
      {!errors.name && <FormError error={create.error} />}
    </Dialog>
  );
}
