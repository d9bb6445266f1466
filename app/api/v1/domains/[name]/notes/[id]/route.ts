import * as endpoints from "@/lib/api/endpoints/domains";
import { handle } from "@/lib/api/handle";
import { removeNote } from "@/lib/core/domains/notes";

export const DELETE = handle(endpoints.deleteDomainNote, ({ actor, params }) =>
  removeNote(actor, params.name, params.id),
);
