import { z } from "zod";
import { problemDetailSchema } from "@/lib/core/problems/detail";
import { problemFilter } from "@/lib/core/problems/filter";
import { problemCountsSchema, problemSchema } from "@/lib/core/problems/schemas";
import { defineEndpoint } from "../endpoint";
import { countReply, idInput, pageOf, pageQuery, text, timeInput } from "@/lib/shared/schemas";

const tag = "Problems";
const chosen = z.object({ ids: z.array(idInput).max(1000, "At most 1,000 at once.") });
const noted = chosen.extend({ note: text(2000).optional() });
const COMES_BACK = "A problem comes back if it turns critical or happens again.";

export const listProblems = defineEndpoint({
  method: "GET",
  path: "/api/v1/problems",
  tag,
  summary: "List problems, the nearest deadline first",
  access: "viewer",
  query: problemFilter.extend(pageQuery.shape),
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
  summary: "Get a problem, with its events",
  access: "viewer",
  response: problemDetailSchema,
});

export const snoozeProblems = defineEndpoint({
  method: "POST",
  path: "/api/v1/problems/snooze",
  tag,
  summary: "Hide problems until a time",
  description: COMES_BACK,
  access: "member",
  body: noted.extend({ until: timeInput() }),
  response: countReply,
});

export const dismissProblems = defineEndpoint({
  method: "POST",
  path: "/api/v1/problems/dismiss",
  tag,
  summary: "Dismiss problems",
  description: COMES_BACK,
  access: "member",
  body: noted,
  response: countReply,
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
