"use client";

import { useQuery } from "@tanstack/react-query";
import { createContext, useContext, useEffect, type ReactNode } from "react";
import { reloadUnlessLeaving } from "./session";
import { statusOf } from "@/components/ui/errors";
import { api } from "@/lib/api/client";
import type { Me } from "@/lib/auth/sessions/me";
import { atLeast, type Role } from "@/lib/shared/model/roles";

export type Member = Me & { workspace: NonNullable<Me["workspace"]> };

export const ME_KEY = ["people", "me"];

const MeContext = createContext<Member | undefined>(undefined);

export function MeProvider({ initial, children }: { initial: Member; children: ReactNode }): ReactNode {
  const { data, error } = useQuery({ queryKey: ME_KEY, queryFn: () => api("GET /api/v1/me"), initialData: initial });
  // Signed out, removed, or switched in another tab: nothing on the page holds any more, and the server knows where to go.
  const outdated = statusOf(error) === 401 || data.needsTotp || data.workspace?.id !== initial.workspace.id;
  useEffect(() => {
    if (outdated) reloadUnlessLeaving();
  }, [outdated]);
  return <MeContext value={{ ...data, workspace: data.workspace ?? initial.workspace }}>{children}</MeContext>;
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
