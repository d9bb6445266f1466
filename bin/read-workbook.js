// Runs in a worker thread of lib/portfolio/import/workbook.ts, and turns each sheet of a workbook into CSV.
import { Blob } from "node:buffer";
import { parentPort, workerData } from "node:worker_threads";
import { stringify } from "csv-stringify/sync";
import { zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";

function cellText(cell) {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? "########" : cell.toISOString().slice(0, 10);
  return cell === null ? "" : String(cell);
}

const { parts, maxColumns, maxCharacters } = workerData;
// Packed again without compression, so that the library reads only what has passed the limits.
const workbook = new Blob([zipSync(Object.fromEntries(parts), { level: 0 })]);
// Numbers stay as written: a long customer number must not be rounded.
const sheets = await readWorkbook(workbook, { parseNumber: (digits) => digits });
const tables = sheets.map(({ sheet, data }) => {
  // In place, as a second copy of every row would need as much heap again.
  for (const [index, cells] of data.entries()) data[index] = cells.slice(0, maxColumns).map(cellText);
  return { name: sheet, rows: data };
});
// A workbook stores a text once however many cells show it, so its unpacked size does not bound the CSV.
let characters = 0;
for (const { rows } of tables) for (const cells of rows) for (const cell of cells) characters += cell.length;
parentPort.postMessage(
  characters > maxCharacters ? null : tables.map(({ name, rows }) => ({ name, csv: stringify(rows) })),
);
