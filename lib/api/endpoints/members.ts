import { z } from "zod";
import { passwordInput } from "@/lib/shared/model/passwords";
import { ROLES } from "@/lib/shared/model/roles";
import { defineEndpoint } from "../endpoint";
import { choice, emailInput, instant, okReply, oneOf, pageOf, pageQuery, text } from "@/lib/shared/schemas";

const tag = "Members";
const OWNERS = "Only a signed-in owner can make, change or remove an owner. A workspace always keeps one.";
const token = text(200).describe("From the invitation's link.");

const member = z.object({
  id: z.string(),
  email: z.string(),
  name: z.string().nullable(),
  role: oneOf(ROLES),
  twoStep: z.boolean().nullable().describe("Whether they use two-step sign-in. Null unless an admin asks."),
  joinedAt: instant,
});

const invitation = z.object({
  id: z.string(),
  email: z.string(),
  role: oneOf(ROLES),
  invitedBy: z.string(),
  createdAt: instant,
  expiresAt: instant,
});

export const listMembers = defineEndpoint({
  tag,
  method: "GET",
  path: "/api/v1/members",
  summary: "List members",
  access: "viewer",
  query: pageQuery,
  response: pageOf(member),
});

export const changeRole = defineEndpoint({
  tag,
  method: "PATCH",
  path: "/api/v1/members/{id}",
  summary: "Change a member's role",
  description: OWNERS,
  access: "admin",
  body: z.object({ role: choice(ROLES) }),
  response: member,
});

export const removeMember = defineEndpoint({
  tag,
  method: "DELETE",
  path: "/api/v1/members/{id}",
  summary: "Remove a member",
  description: OWNERS,
  access: "admin",
  response: okReply,
});

export const leaveWorkspace = defineEndpoint({
  tag,
  method: "DELETE",
  path: "/api/v1/me/memberships/{id}",
  summary: "Leave the workspace with this id",
  access: "user",
  response: okReply,
});

export const listInvitations = defineEndpoint({
  tag,
  method: "GET",
  path: "/api/v1/invitations",
  summary: "List invitations that have not been accepted",
  access: "admin",
  query: pageQuery,
  response: pageOf(invitation),
});

export const invite = defineEndpoint({
  tag,
  method: "POST",
  path: "/api/v1/invitations",
  summary: "Invite someone",
  description: "It replaces any earlier invitation to that address. Only a signed-in owner can invite an owner.",
  access: "admin",
  body: z.object({ email: emailInput, role: choice(ROLES).default("member") }),
  response: invitation.extend({
    url: z.string().describe("Shown only once. It can be used once and expires in seven days."),
    emailed: z.boolean(),
    mailError: z.string().optional().describe("Why it was not emailed. Left out if there is no mail server."),
  }),
  status: 201,
});

export const withdrawInvitation = defineEndpoint({
  tag,
  method: "DELETE",
  path: "/api/v1/invitations/{id}",
  summary: "Withdraw an invitation",
  access: "admin",
  response: okReply,
});

export const readInvitation = defineEndpoint({
  tag,
  method: "POST",
  path: "/api/v1/invitations/read",
  summary: "Read an invitation by its link's token",
  access: "public",
  body: z.object({ token }),
  response: invitation.pick({ email: true, role: true, invitedBy: true }).extend({ workspace: z.string() }),
});

export const acceptInvitation = defineEndpoint({
  tag,
  method: "POST",
  path: "/api/v1/invitations/accept",
  summary: "Accept an invitation",
  access: "public",
  body: z.object({
    token,
    name: text(100).optional(),
    password: passwordInput
      .optional()
      .describe("The account's password, or one for a new account. Not needed when signed in as the invited address."),
  }),
  response: z.object({ workspaceId: z.string() }),
});
