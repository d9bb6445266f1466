-- Text as a search compares it: in lower case, without accents, and with plain letters for those that Unicode does not
-- split into a letter and an accent.
CREATE FUNCTION search_key(text) RETURNS text LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN replace(replace(replace(
  translate(lower(regexp_replace(normalize($1, NFKD), '[\u0300-\u036f]', '', 'g')), 'ðøđıłς’', 'dodilσ'''),
  'ß', 'ss'), 'æ', 'ae'), 'œ', 'oe');

DROP INDEX "Domain_unicodeName_idx";
ALTER TABLE "Domain" DROP COLUMN "sortName",
  ADD COLUMN "nameKey" TEXT NOT NULL GENERATED ALWAYS AS (search_key("unicodeName")) STORED,
  ADD COLUMN "customerKey" TEXT GENERATED ALWAYS AS (search_key("customer")) STORED;

CREATE INDEX "Domain_workspaceId_nameKey_name_idx" ON "Domain"("workspaceId", "nameKey", "name");
CREATE INDEX "Domain_nameKey_idx" ON "Domain" USING GIN ("nameKey" gin_trgm_ops);
CREATE INDEX "Domain_customerKey_idx" ON "Domain" USING GIN ("customerKey" gin_trgm_ops);
