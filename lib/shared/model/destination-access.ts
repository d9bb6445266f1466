import { atLeast, type Role } from "./roles";

/** Members may replay to the workspace's destinations and to their own; admins to anyone's. */
export function maySendTo(caller: { role: Role; userId?: string }, { ownerId }: { ownerId: string | null }): boolean {
  return atLeast(caller.role, ownerId === null || ownerId === caller.userId ? "member" : "admin");
}
