// The ESLint rule that keeps imports pointing one way. It works on resolved paths, so the spelling of an import does not matter.
import { isBuiltin } from "node:module";
import path from "node:path";

const ROOT = path.resolve(import.meta.dirname, "..");
const LAYERS = ["shared", "infra", "providers", "auth", "core", "ingest", "delivery", "portfolio", "api", "server"];
/** Each folder may import from itself and from those before it. */
const ORDER = [...LAYERS.map((layer) => `lib/${layer}`), "components", "app"];
const DATABASE = ["lib/generated", "lib/infra/db", "lib/infra/jobs", "pg", "@prisma"];
const FOR_BROWSERS = ["components", "lib/shared", "lib/api/client"];

const isIn = (file, ...folders) => folders.some((folder) => file === folder || file.startsWith(`${folder}/`));
const rank = (file) => ORDER.findIndex((folder) => isIn(file, folder));
const fromRoot = (file) => path.relative(ROOT, file).replaceAll(path.sep, "/");

/** A path from the project's root without its extension, or the name of a package. */
function resolve(importer, specifier) {
  if (!/^(@\/|\.)/.test(specifier)) return specifier;
  const base = specifier.startsWith("@/") ? ROOT : path.dirname(importer);
  return fromRoot(path.resolve(base, specifier.replace(/^@\//, ""))).replace(/\.[jt]sx?$/, "");
}

function refusal(file, target, typesOnly) {
  if (rank(target) > rank(file))
    return `${ORDER[rank(file)]} may not import from ${ORDER[rank(target)]}. Move what both need to the lower layer.`;
  if (isIn(target, "tests", "bench", "scripts")) return "The product may not import from its tests or tools.";
  if (isIn(file, "lib/providers") && isIn(target, ...DATABASE)) return "Providers may not use the database.";
  if (typesOnly || !isIn(file, ...FOR_BROWSERS)) return undefined;
  if (isBuiltin(target) || (isIn(target, "lib") && !isIn(target, ...FOR_BROWSERS)))
    return "This file can run in a browser. Take values only from lib/shared and lib/api/client, or use `import type`.";
}

export const layers = {
  meta: { type: "problem", schema: [] },
  create(context) {
    const file = fromRoot(context.filename).replace(/\.[jt]sx?$/, "");
    if (rank(file) < 0) {
      const message = `Put this file in one of the layers of lib: ${LAYERS.join(", ")}.`;
      return { Program: (node) => context.report({ node, message }) };
    }
    function check(node) {
      const specifier = node.source?.value ?? node.source?.quasis?.[0].value.cooked;
      if (typeof specifier !== "string") return;
      const typesOnly = node.type === "TSImportType" || (node.importKind ?? node.exportKind) === "type";
      const message = refusal(file, resolve(context.filename, specifier), typesOnly);
      if (message) context.report({ node, message });
    }
    return { "ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression, TSImportType": check };
  },
};
