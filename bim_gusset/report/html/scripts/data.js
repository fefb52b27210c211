// Reads the data that report/html/page.py has packed into the page.

/** The rows, groups, causes and words of the list. */
let report;
const blocks = new Map();
const MOST_BLOCKS_KEPT = 64;

function unpack(name) {
  const characters = atob(byId(`data-${name}`).textContent);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}

async function loadReport() {
  report = await unpack("index").json();
  report.rows.forEach((row, number) => (row.number = number));
  report.groups = report.groups.map((numbers) => numbers.map((number) => report.rows[number]));
  for (const group of report.groups) for (const row of group) row.group = group;
}

async function loadPiece(number) {
  const block = Math.floor(number / report.piecesInABlock);
  if (!blocks.has(block)) {
    if (blocks.size >= MOST_BLOCKS_KEPT) blocks.delete(blocks.keys().next().value);
    blocks.set(block, unpack(block).json());
  }
  return (await blocks.get(block))[number % report.piecesInABlock];
}

async function loadSheet(row) {
  const sheet = { ...(await loadPiece(row.sheet)) };
  for (const key of ["inputs", "limits", "not_covered", "drawings", "charts"]) sheet[key] = await loadPiece(sheet[key]);
  sheet.checks = await Promise.all(sheet.checks.map(async (check) => ({ ...check, steps: await loadPiece(check.steps) })));
  return sheet;
}
