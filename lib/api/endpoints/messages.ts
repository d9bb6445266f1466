import { z } from "zod";
import { mailboxReply } from "@/lib/ingest/mailbox/schemas";
import {
  messageDetailReply,
  messageFilter,
  messageReply,
  messageSelection,
  uploadReply,
} from "@/lib/ingest/messages/schemas";
import { MAX_UPLOAD_BYTES, MAX_UPLOAD_EVENTS, MAX_UPLOAD_MB } from "@/lib/shared/model/uploads";
import { defineEndpoint } from "../endpoint";
import { countReply, flag, idInput, pageOf, pageQuery, text } from "@/lib/shared/schemas";

const tag = "Messages";

export const listMessages = defineEndpoint({
  method: "GET",
  path: "/api/v1/messages",
  tag,
  summary: "List what arrived, newest first",
  access: "viewer",
  query: pageQuery.extend(messageFilter.shape),
  response: pageOf(messageReply),
});

export const getMessage = defineEndpoint({
  method: "GET",
  path: "/api/v1/messages/{id}",
  tag,
  summary: "Get a message, with its events and its masked body",
  access: "viewer",
  response: messageDetailReply,
});

export const reprocessMessages = defineEndpoint({
  method: "POST",
  path: "/api/v1/messages/reprocess",
  tag,
  summary: "Read stored messages again",
  description:
    "Takes `ids` or `filter`, and leaves out pending and rejected messages. Sends nothing unless `notify` is true.",
  access: "member",
  body: messageSelection.safeExtend({ notify: flag.default(false), dryRun: flag.default(false) }),
  response: countReply,
});

export const verifyMessages = defineEndpoint({
  method: "POST",
  path: "/api/v1/messages/verify",
  tag,
  summary: "Verify rejected messages again",
  description: "Takes `ids` or `filter`. `count` passed, and notify like any new message; `rejected` still fail.",
  access: "admin",
  body: messageSelection,
  response: countReply.extend({ rejected: z.number() }),
});

export const uploadMessages = defineEndpoint({
  method: "POST",
  path: "/api/v1/connections/{id}/uploads",
  tag,
  summary: "Upload earlier events as history",
  description: `The body is the file itself: JSON, JSON Lines, poll-reply XML, an email or pasted text, of up to ${MAX_UPLOAD_MB} MB and ${MAX_UPLOAD_EVENTS.toLocaleString("en")} events.`,
  access: "admin",
  query: z.object({
    name: text(255).optional(),
    more: flag.optional().describe("Keeps the upload open for another file, so that all of them give one summary."),
    uploadId: idInput.optional().describe("The open upload to add this file to."),
  }),
  upload: MAX_UPLOAD_BYTES,
  response: uploadReply,
  status: 202,
});

export const getUpload = defineEndpoint({
  method: "GET",
  path: "/api/v1/uploads/{id}",
  tag,
  summary: "Get the progress of an upload",
  access: "viewer",
  response: uploadReply,
});

export const getMailbox = defineEndpoint({
  method: "GET",
  path: "/api/v1/connections/{id}/mailbox",
  tag,
  summary: "Get a connection's mailbox",
  access: "viewer",
  response: mailboxReply,
});

export const saveMailbox = defineEndpoint({
  method: "PUT",
  path: "/api/v1/connections/{id}/mailbox",
  tag,
  summary: "Set the IMAP mailbox that the provider's emails arrive in",
  description:
    "Herald signs in before it saves. A setting that is left out is kept, and null clears it. A new host, port or encryption needs the password or client secret again.",
  access: "admin",
  body: z
    .object({
      host: text(300).nullable(),
      port: z.union([z.number(), text(20)]).nullable(),
      security: text(20).nullable().describe("tls, starttls or none."),
      username: text(500).nullable(),
      password: text(2000),
      auth: text(20).nullable().describe("password (the default) or microsoft365, which needs the next three."),
      tenantId: text(300).nullable(),
      clientId: text(300).nullable(),
      clientSecret: text(2000),
      tokenUrl: text(2000).nullable().describe("In place of login.microsoftonline.com."),
      folder: text(500).nullable(),
      senders: z.array(text(300)).max(50, "At most 50 senders.").nullable(),
    })
    .partial(),
  response: mailboxReply,
});

export const removeMailbox = defineEndpoint({
  method: "DELETE",
  path: "/api/v1/connections/{id}/mailbox",
  tag,
  summary: "Stop reading a connection's mailbox",
  access: "admin",
  response: mailboxReply,
});

export const checkMailbox = defineEndpoint({
  method: "POST",
  path: "/api/v1/connections/{id}/mailbox/check",
  tag,
  summary: "Check the mailbox now",
  description: "With `fromStart`, mail that was read before is read again.",
  access: "admin",
  body: z.object({ fromStart: flag.default(false) }),
  response: mailboxReply,
  status: 202,
});
