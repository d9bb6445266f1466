"use client";

import { useSyncExternalStore, type ComponentProps, type ReactNode } from "react";
import { Button, type ButtonProps } from "@/components/ui/button";
import { fieldErrors } from "@/components/ui/errors";
import { Field, FormError } from "@/components/ui/field";
import { Input } from "@/components/ui/input";

export type Values = Record<string, string | undefined>;

/** Values are read on submitting, so that nothing typed or filled in before the page's script ran is lost. */
export function Form({ onSubmit, children }: { onSubmit: (values: Values) => void; children: ReactNode }): ReactNode {
  return (
    <form
      noValidate
      method="post"
      className="flex flex-col gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit(Object.fromEntries(new FormData(event.currentTarget)) as Values);
      }}
    >
      {children}
    </form>
  );
}

interface TextFieldProps extends ComponentProps<"input"> {
  name: string;
  label: string;
  help?: string;
  optional?: boolean;
  /** The form's failure, of which this shows its own part. */
  error?: unknown;
}

export function TextField({ label, help, optional, error, ...input }: TextFieldProps): ReactNode {
  return (
    <Field label={label} help={help} optional={optional} error={fieldErrors(error)[input.name]}>
      <Input {...input} />
    </Field>
  );
}

export function NewPassword(props: { label: string; help?: string; error: unknown }): ReactNode {
  const help = "At least 10 characters. A few unrelated words work well.";
  return <TextField name="password" type="password" autoComplete="new-password" help={help} {...props} />;
}

/** A failure that no field shows. */
export function OtherError({ error }: { error: unknown }): ReactNode {
  return Object.keys(fieldErrors(error)).length === 0 && <FormError error={error} />;
}

const subscribeToNothing = (): (() => void) => () => undefined;

/** Off until the page's script runs, as the browser would otherwise post the form to the page. */
export function Submit(props: ButtonProps): ReactNode {
  const inert = useSyncExternalStore(
    subscribeToNothing,
    () => false,
    () => true,
  );
  return <Button type="submit" variant="primary" size="lg" disabled={inert} {...props} />;
}
