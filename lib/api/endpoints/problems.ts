import { z } from "zod";
import { noteSchema } from "@/lib/core/domains/schemas";
import { problemDetailSchema } from "@/lib/core/problems/detail";
import { problemFilter } from "@/lib/core/problems/filter";
import {
  assigneeSchema,
  handledSchema,
  morningMessageSchema,
  problemCountsSchema,
  problemSchema,
} from "@/lib/core/problems/schemas";
import { defineEndpoint } from "../endpoint";
import { MAX_COMMENT } from "@/lib/shared/model/problems";
import { choice, countReply, idInput, pageOf, pageQuery, text, timeInput } from "@/lib/shared/schemas";

const tag = "Problems";
const chosen = z.object({ ids: z.array(idInput).max(1000, "At most 1,000 at once.") });
const note = text(MAX_COMMENT).optional().describe("Kept as a comment on a problem that the request does not change.");
const noted = chosen.extend({
  note,
  acknowledge: z
    .boolean("Must be true or false.")
    .default(false)
    .describe(
      "Acknowledge their events too, except one that also stands for a graver open problem, or another domain’s.",
    ),
});
const assignment = z.object({ assigneeId: idInput.nullable().describe("A member’s id, or null for nobody."), note });
const TELLS = "The assignee is told through their personal destination, unless they assigned themselves.";
const COMES_BACK = "A problem comes back if it turns critical or happens again.";

export const listProblems = defineEndpoint({
  method: "GET",
  path: "/api/v1/problems",
  tag,
  summary: "List problems, the nearest deadline first",
  access: "viewer",
  query: problemFilter.extend(pageQuery.shape).extend({
    group: choice(["domain"])
      .optional()
      .describe(
        "Keeps a domain’s unresolved problems together: possible hijacks first, then other critical ones. `limit` then counts domains.",
      ),
  }),
  response: pageOf(problemSchema),
});

export const countProblems = defineEndpoint({
  method: "GET",
  path: "/api/v1/problems/count",
  tag,
  summary: "Count problems by state",
  access: "viewer",
  query: problemFilter.omit({ state: true }),
  response: problemCountsSchema,
});

export const getProblem = defineEndpoint({
  method: "GET",
  path: "/api/v1/problems/{id}",
  tag,
  summary: "Get a problem, with its events and activity",
  access: "viewer",
  response: problemDetailSchema,
});

export const updateProblem = defineEndpoint({
  method: "PATCH",
  path: "/api/v1/problems/{id}",
  tag,
  summary: "Change a problem's assignee",
  description: TELLS,
  access: "member",
  body: assignment,
  response: problemDetailSchema,
});

export const commentOnProblem = defineEndpoint({
  method: "POST",
  path: "/api/v1/problems/{id}/comments",
  tag,
  summary: "Comment on a problem",
  description: "A comment is also a note on the domain’s timeline, and is deleted like one.",
  access: "member",
  body: z.object({ text: text(MAX_COMMENT).min(1, "Required.") }),
  response: noteSchema,
  status: 201,
});

export const assignProblems = defineEndpoint({
  method: "POST",
  path: "/api/v1/problems/assign",
  tag,
  summary: "Assign problems",
  description: TELLS,
  access: "member",
  body: chosen.extend(assignment.shape),
  response: countReply,
});

export const listAssignees = defineEndpoint({
  method: "GET",
  path: "/api/v1/problems/assignees",
  tag,
  summary: "List the people whom a problem can be assigned to",
  access: "viewer",
  response: z.object({ data: z.array(assigneeSchema) }),
});

export const snoozeProblems = defineEndpoint({
  method: "POST",
  path: "/api/v1/problems/snooze",
  tag,
  summary: "Hide problems until a time",
  description: COMES_BACK,
  access: "member",
  body: noted.extend({ until: timeInput() }),
  response: handledSchema,
});

export const dismissProblems = defineEndpoint({
  method: "POST",
  path: "/api/v1/problems/dismiss",
  tag,
  summary: "Dismiss problems",
  description: COMES_BACK,
  access: "member",
  body: noted,
  response: handledSchema,
});

export const reopenProblems = defineEndpoint({
  method: "POST",
  path: "/api/v1/problems/reopen",
  tag,
  summary: "Undo a snooze or dismissal",
  access: "member",
  body: chosen,
  response: countReply,
});

const morningMessage = { path: "/api/v1/problems/morning-message", tag, response: morningMessageSchema } as const;

export const getMorningMessage = defineEndpoint({
  ...morningMessage,
  method: "GET",
  summary: "Get the settings of the morning message",
  access: "viewer",
});

export const saveMorningMessage = defineEndpoint({
  ...morningMessage,
  method: "PUT",
  summary: "Choose when the morning message is sent, and where",
  description: "It lists the open problems by deadline, with their assignees, once a day.",
  access: "admin",
  body: morningMessageSchema,
});
