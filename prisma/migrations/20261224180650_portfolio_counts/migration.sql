-- CreateIndex
CREATE INDEX "Domain_workspaceId_connectionId_deadline_idx" ON "Domain"("workspaceId", "connectionId", "deadline") WHERE ("inPortfolio");

-- CreateIndex
CREATE INDEX "Domain_tagged_idx" ON "Domain"("workspaceId") WHERE (tags <> '{}');

