"use client";

import type { ReactNode } from "react";
import { Form, OtherError, Submit, TextField, type Values } from "@/components/forms/form";
import { usePeopleMutation } from "@/components/people/queries";
import { useCan, useMe } from "@/components/session/me";
import { Card, Page, PageHeader } from "@/components/ui/page";
import { toastDone } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import { Browsers } from "./browsers";
import { PersonalEmail } from "./personal-email";
import { Security } from "./security";

function Profile(): ReactNode {
  const { name, email } = useMe().user;
  const save = usePeopleMutation(async (values: Values) => {
    await api("PATCH /api/v1/me", { body: { name: values.name ?? "" } });
    toastDone("Saved your name");
  });
  const footer = (
    <Submit size="md" loading={save.isPending}>
      Save
    </Submit>
  );
  return (
    <Form onSubmit={save.mutate}>
      <Card footer={footer}>
        <div className="grid gap-4 sm:grid-cols-2">
          <TextField
            name="name"
            label="Name"
            help="Shown on your notes and acknowledgements."
            autoComplete="name"
            defaultValue={name === email ? "" : name}
            error={save.error}
          />
          <TextField
            name="email"
            label="Email"
            help="To use another address, ask an admin to invite it."
            value={email}
            disabled
          />
        </div>
      </Card>
      <OtherError error={save.error} />
    </Form>
  );
}

export function AccountPage(): ReactNode {
  return (
    <Page width="narrow">
      <PageHeader title="Your account" description="You use the same account in all your workspaces." />
      <Profile />
      <Security />
      {useCan("member") && <PersonalEmail />}
      <Browsers />
    </Page>
  );
}
