import * as endpoints from "@/lib/api/endpoints/events";
import { handle } from "@/lib/api/handle";
import { addEventNote } from "@/lib/core/events/notes";

export const POST = handle(endpoints.addEventNote, ({ actor, params, body }) =>
  addEventNote(actor, params.id, body.text),
);
