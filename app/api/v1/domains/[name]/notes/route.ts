import * as endpoints from "@/lib/api/endpoints/domains";
import { handle } from "@/lib/api/handle";
import { addNote } from "@/lib/core/domains/notes";

export const POST = handle(endpoints.addDomainNote, ({ actor, params, body }) =>
  addNote(actor, params.name, body.text),
);
