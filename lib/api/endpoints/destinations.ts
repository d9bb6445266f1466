import { z } from "zod";
import {
  configInput,
  destinationChanges,
  destinationKindsSchema,
  destinationSchema,
  newDestination,
  testResultSchema,
} from "@/lib/delivery/destinations/schemas";
import { defineEndpoint } from "../endpoint";
import { idInput, okReply, pageOf, pageQuery } from "@/lib/shared/schemas";

const tag = "Destinations";

export const listDestinationKinds = defineEndpoint({
  method: "GET",
  path: "/api/v1/destination-kinds",
  tag,
  summary: "The kinds of destination, with the settings of each",
  access: "viewer",
  response: destinationKindsSchema,
});

export const listDestinations = defineEndpoint({
  method: "GET",
  path: "/api/v1/destinations",
  tag,
  summary: "List destinations, oldest first",
  access: "viewer",
  query: pageQuery,
  response: pageOf(destinationSchema),
});

export const createDestination = defineEndpoint({
  method: "POST",
  path: "/api/v1/destinations",
  tag,
  summary: "Add a destination",
  access: "admin",
  body: newDestination,
  response: destinationSchema.extend({ secret: z.string().optional().describe("A webhook's, given this once.") }),
  status: 201,
});

export const getDestination = defineEndpoint({
  method: "GET",
  path: "/api/v1/destinations/{id}",
  tag,
  summary: "One destination, with its health",
  access: "viewer",
  response: destinationSchema,
});

export const updateDestination = defineEndpoint({
  method: "PATCH",
  path: "/api/v1/destinations/{id}",
  tag,
  summary: "Change a destination, or turn it on or off",
  description: "While it is off, what it would have been sent is kept as skipped deliveries.",
  access: "admin",
  body: destinationChanges,
  response: destinationSchema,
});

export const deleteDestination = defineEndpoint({
  method: "DELETE",
  path: "/api/v1/destinations/{id}",
  tag,
  summary: "Delete a destination and its deliveries",
  access: "admin",
  response: okReply,
});

export const testDestination = defineEndpoint({
  method: "POST",
  path: "/api/v1/destinations/{id}/test",
  tag,
  summary: "Send a test and wait for the answer",
  access: "admin",
  response: testResultSchema,
});

export const rotateDestinationSecret = defineEndpoint({
  method: "POST",
  path: "/api/v1/destinations/{id}/rotate-secret",
  tag,
  summary: "Give a webhook a new signing secret",
  access: "admin",
  body: z.object({
    now: z.boolean().default(false).describe("Stop signing with the old secret at once, not after 24 hours."),
  }),
  response: destinationSchema.extend({ secret: z.string() }),
});

export const previewDestinationMail = defineEndpoint({
  method: "POST",
  path: "/api/v1/destinations/preview",
  tag,
  summary: "Preview an email destination's format and templates on an event",
  access: "member",
  body: z.object({ config: configInput, eventId: idInput.optional().describe("The newest, if left out.") }),
  response: z.object({
    subject: z.string(),
    text: z.string(),
    html: z.string().optional(),
    problem: z.string().optional().describe("Why a template failed, so that the standard wording was used."),
    eventId: z.string().nullable().describe("Null in a workspace with no events, where the test event is used."),
  }),
});

const personal = { path: "/api/v1/me/destination", tag, access: "member", sessionOnly: true } as const;

export const savePersonalDestination = defineEndpoint({
  ...personal,
  method: "PUT",
  summary: "Create or change your personal email destination",
  description: "It always sends to your sign-in address.",
  body: destinationChanges.omit({ kind: true }),
  response: destinationSchema,
});

export const deletePersonalDestination = defineEndpoint({
  ...personal,
  method: "DELETE",
  summary: "Delete your personal email destination",
  response: okReply,
});

export const testPersonalDestination = defineEndpoint({
  ...personal,
  method: "POST",
  path: "/api/v1/me/destination/test",
  summary: "Send a test to your personal email destination",
  response: testResultSchema,
});
