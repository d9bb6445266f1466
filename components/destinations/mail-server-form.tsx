"use client";

import type { UseMutationResult } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import { initialValues, toConfig } from "@/components/forms/field-values";
import { GeneratedFields } from "@/components/forms/generated-fields";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { Dialog } from "@/components/ui/dialog";
import { fieldErrors } from "@/components/ui/errors";
import { FormError } from "@/components/ui/field";
import { toastDone } from "@/components/ui/toast";
import { api, type Reply } from "@/lib/api/client";
import { microsoft365Steps } from "@/lib/shared/forms/microsoft-365";
import { MAIL_SERVER_FIELDS } from "@/lib/shared/model/mail-fields";
import { useDestinationMutation } from "./queries";

function Microsoft365Steps(): ReactNode {
  return (
    <Callout title="Set up Microsoft 365">
      Use smtp.office365.com, port 587 and STARTTLS. The user name is the mailbox’s address.
      <ol className="mt-2 list-decimal space-y-1 pl-5">
        {microsoft365Steps("SMTP.SendAsApp").map(({ title, text }) => (
          <li key={title}>{text}</li>
        ))}
      </ol>
    </Callout>
  );
}

/** The fields of a mail server, for the settings page and the dialog to put their own form around. */
export function useMailServerForm(server: Reply<"GET /api/v1/mail-server">["server"]): {
  fields: ReactNode;
  save: UseMutationResult<void, Error, void>;
  clear: () => void;
} {
  const [values, setValues] = useState(() => initialValues(MAIL_SERVER_FIELDS, server ?? undefined));
  const save = useDestinationMutation(async () => {
    await api("PUT /api/v1/mail-server", { body: toConfig(MAIL_SERVER_FIELDS, values) });
    setValues({ ...values, password: undefined, clientSecret: undefined });
    toastDone("Saved the mail server", "Send a test to see that it works.");
  });
  const errors = fieldErrors(save.error);
  const fields = (
    <div className="flex flex-col gap-4">
      <GeneratedFields
        fields={MAIL_SERVER_FIELDS}
        values={values}
        onChange={setValues}
        errors={errors}
        storedSecrets={server?.storedSecrets}
      />
      {values.auth === "microsoft365" && <Microsoft365Steps />}
      {Object.keys(errors).length === 0 && <FormError error={save.error} />}
    </div>
  );
  return { fields, save, clear: () => setValues(initialValues(MAIL_SERVER_FIELDS)) };
}

/** Sets a first mail server without leaving the page, so that a half-filled form behind it is kept. */
export function MailServerDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { fields, save } = useMailServerForm(null);
  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button type="submit" variant="primary" loading={save.isPending}>
        Save mail server
      </Button>
    </>
  );
  return (
    <Dialog
      open
      onOpenChange={onClose}
      title="Set a mail server"
      description="It sends this workspace’s email. You can change it later under Settings, Mail server."
      footer={footer}
      onSubmit={() => save.mutate()}
    >
      {fields}
    </Dialog>
  );
}
