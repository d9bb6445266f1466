-- DropIndex
DROP INDEX "Message_history_dueAt_id_idx";

-- CreateIndex
CREATE INDEX "Message_history_reprocess_dueAt_id_idx" ON "Message"("history", "reprocess" DESC, "dueAt", "id") WHERE (status = 'pending');

