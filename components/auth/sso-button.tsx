"use client";

import { useMutation } from "@tanstack/react-query";
import { KeyRound } from "lucide-react";
import type { ReactNode } from "react";
import { FormError } from "@/components/ui/field";
import { Submit } from "@/components/forms/form";
import { signInWithSso } from "@/components/session/session";

export function SsoButton({ name, next }: { name: string; next: string }): ReactNode {
  const start = useMutation({ mutationFn: () => signInWithSso(next) });
  return (
    <>
      <Submit type="button" variant="secondary" icon={KeyRound} onClick={() => start.mutate()}>
        Continue with {name}
      </Submit>
      <FormError error={start.error} />
      <p className="flex items-center gap-3 text-xs text-faint before:flex-1 before:border-t after:flex-1 after:border-t">
        or
      </p>
    </>
  );
}
