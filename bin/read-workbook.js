// Runs in a worker thread of lib/portfolio/import/workbook.ts, and turns each sheet of a workbook into CSV.
import { parentPort, workerData } from "node:worker_threads";
import { stringify } from "csv-stringify/sync";
import { zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";

function cellText(cell) {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? "########" : cell.toISOString().slice(0, 10);
  return cell === null ? "" : String(cell);
}

const { parts, maxColumns } = workerData;
// Packed again without compression, so that the library reads only what has passed the limits.
const workbook = new Blob([zipSync(Object.fromEntries(parts), { level: 0 })]);
// Numbers stay as written: a long customer number must not be rounded.
const sheets = await readWorkbook(workbook, { parseNumber: (digits) => digits });
parentPort.postMessage(
  sheets.map(({ sheet, data }) => ({
    name: sheet,
    csv: stringify(data.map((cells) => cells.slice(0, maxColumns).map(cellText))),
  })),
);
