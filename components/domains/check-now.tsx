"use client";

import { useMutation, useQueryClient } from "@tanstack/react-query";
import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { toastDone, toastError } from "@/components/ui/toast";
import { api, type Reply } from "@/lib/api/client";
import type { ApiDomainDetail } from "@/lib/core/domains/schemas";
import { plural } from "@/lib/shared/text/strings";

type Checked = Reply<"POST /api/v1/domains/{name}/check">;

/** A source that could not be asked is mentioned only when none could. */
function report(before: ApiDomainDetail, { checks, problems }: Checked): void {
  const asked = checks.filter(({ status }) => status !== "skipped");
  const message = (asked.length > 0 ? asked : checks).map((check) => check.message).join(" ");
  const answered = asked.filter(({ status }) => status !== "failed");
  if (answered.length === 0) return toastError(new Error(message), "Could not check this domain");
  if (answered.some(({ status }) => status === "not_found")) return toastError(new Error(message), "Domain not found");
  const resolved = before.problems.filter(({ id }) => !problems.some((open) => open.id === id)).length;
  toastDone(resolved > 0 ? `${plural(resolved, "problem")} resolved` : `Checked ${before.unicodeName}`, message);
}

export function CheckNow({ domain }: { domain: ApiDomainDetail }): ReactNode {
  const client = useQueryClient();
  const check = useMutation({
    mutationFn: ({ name }: ApiDomainDetail) => api("POST /api/v1/domains/{name}/check", { params: { name } }),
    async onSuccess(checked, before) {
      await client.invalidateQueries({ queryKey: ["domains"] });
      report(before, checked);
    },
    onError: (error) => toastError(error, "Could not check this domain"),
  });
  return (
    <Button icon={RefreshCw} loading={check.isPending} onClick={() => check.mutate(domain)}>
      Check now
    </Button>
  );
}
