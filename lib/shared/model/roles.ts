/** In rising order of what they may do. */
export const ROLES = ["viewer", "member", "admin", "owner"] as const;
export type Role = (typeof ROLES)[number];

export function atLeast(role: Role, needed: Role): boolean {
  return ROLES.indexOf(role) >= ROLES.indexOf(needed);
}

export const KEY_SCOPES = ["read", "write"] as const;
export type KeyScope = (typeof KEY_SCOPES)[number];

export const KEY_ROLES: Record<KeyScope, Role> = { read: "viewer", write: "admin" };

export const ROLE_LOOKS: Record<Role, { label: string; article: string; can: string }> = {
  viewer: { label: "Viewer", article: "a", can: "Viewers read events, domains and problems." },
  member: { label: "Member", article: "a", can: "Members acknowledge and replay events, and write notes." },
  admin: { label: "Admin", article: "an", can: "Admins manage connections, destinations, keys and people." },
  owner: {
    label: "Owner",
    article: "an",
    can: "Owners appoint other owners, set sign-in rules and create workspaces.",
  },
};
