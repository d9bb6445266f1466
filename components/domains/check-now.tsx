"use client";

import { useMutation, useQueryClient } from "@tanstack/react-query";
import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { toastDone, toastError, toastTrouble } from "@/components/ui/toast";
import { api, type Reply } from "@/lib/api/client";
import type { ApiDomainDetail } from "@/lib/core/domains/schemas";
import { plural } from "@/lib/shared/text/strings";

type Checked = Reply<"POST /api/v1/domains/{name}/check">;

const SOURCE_NAMES: Record<string, string> = { provider: "Provider", registry: "Registry" };

/** One message for each source that was asked. Those that could not be are mentioned only when none could. */
function report(before: ApiDomainDetail, { checks, problems }: Checked): void {
  const asked = checks.filter(({ status }) => status !== "skipped");
  const lines = (asked.length > 0 ? asked : checks).map(({ source, message }) => (
    <p key={source} className="mt-0.5">
      <span className="text-fg">{SOURCE_NAMES[source]}:</span> {message}
    </p>
  ));
  const answered = asked.filter(({ status }) => status !== "failed");
  const opened = problems.filter(({ id }) => !before.problems.some((known) => known.id === id)).length;
  const resolved = before.problems.length - (problems.length - opened);
  if (answered.length === 0) toastTrouble("Could not check this domain", lines);
  else if (opened > 0) toastTrouble(plural(opened, "new problem"), lines);
  else if (answered.every(({ status }) => status === "not_found")) toastTrouble("Domain not found", lines);
  else if (asked.some(({ status }) => status === "failed" || status === "not_found"))
    toastTrouble("Only one source confirmed this domain", lines);
  else toastDone(resolved > 0 ? `${plural(resolved, "problem")} resolved` : `Checked ${before.unicodeName}`, lines);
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
