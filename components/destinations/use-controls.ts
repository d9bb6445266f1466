import { useCan, useMe } from "@/components/session/me";
import { api, type Body } from "@/lib/api/client";
import type { ApiDestination, TestResult } from "@/lib/delivery/destinations/schemas";

export type Changes = Body<"PUT /api/v1/me/destination">;

export interface Controls {
  update(body: Changes): Promise<ApiDestination>;
  test(): Promise<TestResult>;
  remove(): Promise<unknown>;
}

/** What this person can do to a destination: an admin to any, a member to their own, and others nothing. */
export function useControls({ id, ownerId }: ApiDestination): Controls | undefined {
  const { user } = useMe();
  const [isMember, isAdmin] = [useCan("member"), useCan("admin")];
  const params = { id };
  if (isMember && ownerId === user.id) {
    return {
      update: (body) => api("PUT /api/v1/me/destination", { body }),
      test: () => api("POST /api/v1/me/destination/test"),
      remove: () => api("DELETE /api/v1/me/destination"),
    };
  }
  if (!isAdmin) return undefined;
  return {
    update: (body) => api("PATCH /api/v1/destinations/{id}", { params, body }),
    test: () => api("POST /api/v1/destinations/{id}/test", { params }),
    remove: () => api("DELETE /api/v1/destinations/{id}", { params }),
  };
}
