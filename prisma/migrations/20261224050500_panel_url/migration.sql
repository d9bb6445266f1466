ALTER TABLE "Connection" ADD COLUMN "panelUrl" TEXT;
