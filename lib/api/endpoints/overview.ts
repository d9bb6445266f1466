import { z } from "zod";
import { overviewSchema } from "@/lib/portfolio/overview/schemas";
import { isTimeZone } from "@/lib/shared/text/zones";
import { defineEndpoint } from "../endpoint";
import { text } from "@/lib/shared/schemas";

export const getOverview = defineEndpoint({
  method: "GET",
  path: "/api/v1/overview",
  tag: "Domains",
  summary: "The figures of the overview page",
  access: "viewer",
  query: z.object({
    timeZone: text(100)
      .refine(isTimeZone, "Must be a time zone such as Europe/Amsterdam.")
      .optional()
      .describe("Where days begin and end. The default is the workspace's."),
  }),
  response: overviewSchema,
});
