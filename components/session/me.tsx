"use client";

import { useQuery } from "@tanstack/react-query";
import { createContext, useContext, useEffect, useState, type ReactNode } from "react";
import { isLeaving } from "./session";
import { SwitchedDialog } from "./switched-dialog";
import { statusOf } from "@/components/ui/errors";
import { api, pinWorkspace } from "@/lib/api/client";
import type { Me } from "@/lib/auth/sessions/me";
import { atLeast, type Role } from "@/lib/shared/model/roles";

export type Member = Me & { workspace: NonNullable<Me["workspace"]> };

export const ME_KEY = ["people", "me"];

const MeContext = createContext<Member | undefined>(undefined);

/** A page stays with the person and workspace that it was loaded for, whatever other windows do to the session. */
export function MeProvider({ initial, children }: { initial: Member; children: ReactNode }): ReactNode {
  const { data, error, refetch } = useQuery({
    queryKey: ME_KEY,
    queryFn: () => api("GET /api/v1/me"),
    initialData: initial,
  });
  // While rendering, because the children's effects send their requests before an effect here would run.
  const [loaded] = useState(() => {
    pinWorkspace(initial.workspace.id, () => void refetch());
    return initial;
  });
  const workspace = data.workspaces.find(({ id }) => id === loaded.workspace.id);
  const switchedTo = data.workspace?.id === loaded.workspace.id ? null : data.workspace;
  // Signed out, removed, or asked to set up two-step sign-in: the server knows which page to show instead.
  const outdated =
    statusOf(error) === 401 || data.user.id !== loaded.user.id || !workspace || (data.needsTotp && !switchedTo);
  useEffect(() => {
    if (outdated && !isLeaving()) location.reload();
  }, [outdated]);
  return (
    <MeContext value={{ ...data, workspace: workspace ?? loaded.workspace }}>
      {children}
      {switchedTo && !outdated && !isLeaving() && <SwitchedDialog here={workspace} other={switchedTo} />}
    </MeContext>
  );
}

export function useMe(): Member {
  const me = useContext(MeContext);
  if (!me) throw new Error("useMe works only inside the signed-in layout.");
  return me;
}

/** Whether the person has this role or a higher one. */
export function useCan(role: Role): boolean {
  return atLeast(useMe().workspace.role, role);
}
