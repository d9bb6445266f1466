import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { peopleQueries } from "@/components/people/queries";
import { toastError } from "@/components/ui/toast";
import { api } from "@/lib/api/client";

interface RegistryChecks {
  /** Undefined while it loads. A change shows at once. */
  enabled: boolean | undefined;
  /** Whether it was changed through this hook. */
  touched: boolean;
  set(enabled: boolean): void;
}

export function useRegistryChecks(): RegistryChecks {
  const client = useQueryClient();
  const workspace = useQuery(peopleQueries.workspace());
  const change = useMutation({
    mutationFn: (registryChecks: boolean) => api("PATCH /api/v1/workspace", { body: { registryChecks } }),
    onSuccess(saved) {
      client.setQueryData(peopleQueries.workspace().queryKey, saved);
      for (const topic of ["checks", "domains"]) void client.invalidateQueries({ queryKey: [topic] });
    },
    onError: (error, enabled) => toastError(error, `Could not turn registry checks ${enabled ? "on" : "off"}`),
  });
  return {
    enabled: change.isPending ? change.variables : workspace.data?.registryChecks,
    touched: !change.isIdle,
    set: change.mutate,
  };
}
