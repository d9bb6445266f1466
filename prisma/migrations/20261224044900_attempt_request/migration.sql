ALTER TABLE "Attempt" ADD COLUMN "request" JSON, ADD COLUMN "requestAttemptId" TEXT;
