"use client";

import { useState, type ReactNode } from "react";
import { initialValues, toConfig } from "@/components/forms/field-values";
import { GeneratedFields } from "@/components/forms/generated-fields";
import { SetupSteps } from "@/components/forms/setup-steps";
import { useErrorFocus } from "@/components/forms/use-error-focus";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { fieldErrors } from "@/components/ui/errors";
import { Field, FormError } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Card, Section } from "@/components/ui/page";
import { KIND_NAMES } from "@/lib/shared/model/destinations";
import type { ApiDestination } from "@/lib/delivery/destinations/schemas";
import { MailPreview } from "./mail-preview";
import { useDestinationMutation, type KindDescription } from "./queries";
import { WhatFields, WhenFields } from "./rule-fields";
import { startingRules, type Rules } from "./rules";

export interface FormValues extends Rules {
  name: string;
  config: Record<string, unknown>;
}

interface DestinationFormProps {
  kind: KindDescription;
  /** Left out for a new one. */
  destination?: ApiDestination;
  save: (values: FormValues) => Promise<unknown>;
}

function rulesOf({
  notifyOn,
  minSeverity,
  domainPatterns,
  tags,
  schedule,
  digestHour,
  escalateAfterMinutes,
}: Rules): Rules {
  return { notifyOn, minSeverity, domainPatterns, tags, schedule, digestHour, escalateAfterMinutes };
}

export function DestinationForm({ kind, destination, save }: DestinationFormProps): ReactNode {
  const fields = kind.fields.filter(({ name }) => !(destination?.ownerId && name === "to"));
  const [name, setName] = useState(destination?.name ?? KIND_NAMES[kind.id]);
  const [values, setValues] = useState(() => initialValues(fields, destination?.config));
  const [rules, setRules] = useState(rulesOf(destination ?? startingRules(kind.id)));
  const saving = useDestinationMutation(save);
  const errors = fieldErrors(saving.error);
  const form = useErrorFocus(saving.error);
  const config = toConfig(fields, values);
  const groups = kind.groups && config.format !== "json";

  function submit(): void {
    saving.mutate(
      { name, config, ...rules, schedule: groups ? rules.schedule : "instant" },
      {
        // A secret that has been saved is not shown again, here either.
        onSuccess: () => setValues({ ...values, ...initialValues(fields.filter(({ secret }) => secret)) }),
      },
    );
  }

  return (
    <div className="grid items-start gap-x-8 gap-y-6 lg:grid-cols-[minmax(0,3fr)_minmax(0,2fr)]">
      <form
        ref={form}
        noValidate
        className="flex min-w-0 flex-col gap-6"
        onSubmit={(event) => {
          event.preventDefault();
          submit();
        }}
      >
        <Section title="Where">
          <Card className="flex flex-col gap-4">
            {kind.warning && <Callout tone="warning">{kind.warning}</Callout>}
            <Field label="Name" error={errors.name}>
              <Input value={name} aria-required onChange={({ target }) => setName(target.value)} />
            </Field>
            <GeneratedFields
              fields={fields}
              values={values}
              onChange={setValues}
              errors={fieldErrors(saving.error, "config")}
              storedSecrets={destination?.storedSecrets}
            />
          </Card>
        </Section>
        <WhatFields rules={rules} onChange={setRules} errors={errors} />
        <WhenFields rules={rules} onChange={setRules} errors={errors} groups={groups} />
        {Object.keys(errors).length === 0 && <FormError error={saving.error} />}
        <Button type="submit" variant="primary" loading={saving.isPending} className="self-start">
          {destination ? "Save changes" : "Add destination"}
        </Button>
      </form>
      {kind.id === "email" ? (
        <div className="min-w-0 lg:sticky lg:top-5">
          <MailPreview config={config} />
        </div>
      ) : (
        <div className={destination ? undefined : "max-lg:order-first"}>
          <SetupSteps steps={kind.setupSteps} />
        </div>
      )}
    </div>
  );
}
