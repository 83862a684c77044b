/** Numbers as people and other programs spell them, and numbers within bounds. */

const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** Fortran drops the letter from an exponent of three digits. */
const BARE_EXPONENT = /^([+-]?\d*\.\d*)([+-]\d{3})$/;
const OTHER_EXPONENT = /[dq]|\*\^|\s*[x×*]\s*10(\^|\*\*)/i;
const GROUPED = { ".": /^[+-]?[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?$/, ",": /^[+-]?[1-9]\d{0,2}([.'’\s]\d{3})+(,\d*)?$/ };
const LONGEST_NUMBER = 400;

/** The number in a cell, or NaN. */
export function parseNumber(cell: string, decimalMark: "." | "," = "."): number {
  if (cell.length > LONGEST_NUMBER) return Number.NaN;
  if (decimalMark === "." && PLAIN.test(cell)) return Number(cell);
  let text = cell
    .replace(/^=?["']|["']$/g, "")
    .replace(/[−–]/g, "-")
    .trim();
  if (GROUPED[decimalMark].test(text)) text = text.replace(decimalMark === "." ? /[^\d.+-]/g : /[^\d,+-]/g, "");
  else if (decimalMark === "," && /\.|,$/.test(text)) return Number.NaN;
  if (decimalMark === ",") text = text.replace(",", ".");
  text = text.replace(OTHER_EXPONENT, "e").replace(BARE_EXPONENT, "$1e$2");
  return PLAIN.test(text) ? Number(text) : Number.NaN;
}

/** NaN stays NaN, and `high` wins if the bounds cross. */
export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}
