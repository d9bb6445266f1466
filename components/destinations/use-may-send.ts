import { useMe } from "@/components/session/me";
import { maySendTo } from "@/lib/shared/model/destination-access";

/** Whether this person can replay, recover or retry to a destination right now. */
export function useMaySend(): (destination: { ownerId: string | null; enabled: boolean }) => boolean {
  const { user, workspace } = useMe();
  return (destination) => destination.enabled && maySendTo({ role: workspace.role, userId: user.id }, destination);
}
