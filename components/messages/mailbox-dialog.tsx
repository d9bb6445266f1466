"use client";

import { useMutation, useQueryClient } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import { initialValues, toConfig } from "@/components/forms/field-values";
import { GeneratedFields } from "@/components/forms/generated-fields";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { Dialog } from "@/components/ui/dialog";
import { fieldErrors } from "@/components/ui/errors";
import { FormError } from "@/components/ui/field";
import { toastDone } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import { messageQueries, type MailboxReply } from "./queries";

interface MailboxDialogProps {
  connectionId: string;
  current: MailboxReply;
  onClose: () => void;
}

function Microsoft365Steps({ steps }: { steps: MailboxReply["microsoft365Steps"] }): ReactNode {
  return (
    <Callout title="Set up Microsoft 365 first">
      <ol className="mt-1 list-decimal space-y-1 pl-5">
        {steps.map(({ title, text }) => (
          <li key={title}>{text}</li>
        ))}
      </ol>
    </Callout>
  );
}

export function MailboxDialog({ connectionId, current, onClose }: MailboxDialogProps): ReactNode {
  const { fields, mailbox, microsoft365Steps } = current;
  const queryClient = useQueryClient();
  const [values, setValues] = useState(() => initialValues(fields, mailbox?.config));
  const save = useMutation({
    mutationFn: () =>
      api("PUT /api/v1/connections/{id}/mailbox", { params: { id: connectionId }, body: toConfig(fields, values) }),
    onSuccess(reply) {
      queryClient.setQueryData(messageQueries.mailbox(connectionId).queryKey, reply);
      toastDone("Mailbox saved");
      onClose();
    },
  });
  const storedSecret = mailbox?.config.auth === "microsoft365" ? "clientSecret" : "password";
  const errors = fieldErrors(save.error);
  const form = { values, onChange: setValues, errors, storedSecrets: mailbox ? [storedSecret] : [] };
  // The steps come right after the choice that needs them.
  const afterAuth = fields.findIndex(({ name }) => name === "auth") + 1;
  return (
    <Dialog
      open
      onOpenChange={onClose}
      title={mailbox ? "Edit mailbox" : "Connect a mailbox"}
      description="Herald opens only the provider’s notifications. It marks, moves and deletes nothing."
      onSubmit={() => save.mutate()}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" loading={save.isPending}>
            Test and save
          </Button>
        </>
      }
    >
      <div className="flex flex-col gap-4">
        <GeneratedFields fields={fields.slice(0, afterAuth)} {...form} />
        {values.auth === "microsoft365" && <Microsoft365Steps steps={microsoft365Steps} />}
        <GeneratedFields fields={fields.slice(afterAuth)} {...form} />
      </div>
      <FormError error={Object.keys(errors).length === 0 && save.error} />
    </Dialog>
  );
}
