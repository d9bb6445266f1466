-- Takes the accents off letters, and replaces the letters that Unicode does not split into a plain one and an accent.
ALTER TABLE "Domain" ADD COLUMN "sortName" TEXT NOT NULL GENERATED ALWAYS AS (
  translate(regexp_replace(normalize("unicodeName", NFD), '[\u0300-\u036f]', '', 'g'), 'ßæðøđıłœ', 'sadodilo')
) STORED;

CREATE INDEX "Domain_workspaceId_sortName_name_idx" ON "Domain"("workspaceId", "sortName", "name");
