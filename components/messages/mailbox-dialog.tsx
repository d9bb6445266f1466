"use client";

import { useMutation, useQueryClient } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import { initialValues, toConfig } from "@/components/forms/field-values";
import { GeneratedFields } from "@/components/forms/generated-fields";
import { Button } from "@/components/ui/button";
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

export function MailboxDialog({ connectionId, current: { fields, mailbox }, onClose }: MailboxDialogProps): ReactNode {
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
  const errors = fieldErrors(save.error);
  return (
    <Dialog
      open
      onOpenChange={onClose}
      title={mailbox ? "Edit mailbox" : "Connect a mailbox"}
      description="Herald only reads. It marks, moves and deletes nothing, and opens no mail but event emails."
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
      <GeneratedFields
        fields={fields}
        values={values}
        onChange={setValues}
        errors={errors}
        storedSecrets={mailbox ? ["password"] : []}
      />
      <FormError error={Object.keys(errors).length === 0 && save.error} />
    </Dialog>
  );
}
