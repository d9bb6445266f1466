import * as endpoints from "@/lib/api/endpoints/domains";
import { removeDomain as remove } from "@/lib/api/endpoints/imports";
import { handle } from "@/lib/api/handle";
import { getDomain } from "@/lib/core/domains/detail";
import { editDomain } from "@/lib/core/domains/edit";
import { removeDomain } from "@/lib/portfolio/import/by-hand";

export const GET = handle(endpoints.getDomain, ({ actor, params }) => getDomain(actor, params.name));
export const PATCH = handle(endpoints.editDomain, ({ actor, params, body }) => editDomain(actor, params.name, body));
export const DELETE = handle(remove, ({ actor, params }) => removeDomain(actor, params.name));
