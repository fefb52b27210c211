// Reads the data that report/html/page.py has packed into the page.

/** The rows, groups, causes and words of the list. */
let report;
const blocks = new Map();
const MOST_BLOCKS_KEPT = 128;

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

async function loadPiece(sort, number) {
  const size = report.inABlock[sort];
  const name = `${sort}-${Math.floor(number / size)}`;
  const block = blocks.get(name) ?? unpack(name).json();
  // The block that has been idle longest goes first.
  blocks.delete(name);
  blocks.set(name, block);
  if (blocks.size > MOST_BLOCKS_KEPT) blocks.delete(blocks.keys().next().value);
  return (await block)[number % size];
}

const loadPieces = (sort, numbers) => Promise.all(numbers.map((number) => loadPiece(sort, number)));

/** The row's outline with its parts put in, as `sheet_of` in report/sheet.py gives it. */
async function loadSheet(row) {
  const outline = await loadPiece("sheet", row.number);
  const withSteps = async (check) => ({ ...check, steps: await loadPieces("step", check.steps) });
  const parts = {
    drawings: loadDrawings(outline.drawings),
    charts: loadPieces("chart", outline.charts).then((charts) => charts.filter(([, svg]) => svg)),
    ends: loadPiece("ends", outline.ends),
    dimensions: loadPiece("values", outline.dimensions),
    inputs: loadPieces("input", outline.inputs),
    checks: loadPieces("check", outline.checks).then((checks) => Promise.all(checks.map(withSteps))),
    further: loadPiece("values", outline.further),
    limits: loadPieces("limit", outline.limits),
    not_covered: loadPiece("sentences", outline.not_covered),
  };
  const loaded = await Promise.all(Object.entries(parts).map(async ([key, part]) => [key, await part]));
  return { ...outline, ...Object.fromEntries(loaded) };
}

/** Equal views, as of a member's two ends, are shown once under both titles. */
async function loadDrawings(views) {
  const drawn = await loadPieces("view", views.map(([, number]) => number));
  const titles = (svg) => views.filter((_, at) => drawn[at] === svg).map(([title]) => title);
  return [...new Set(drawn)].filter(Boolean).map((svg) => [`${titles(svg).join("; ")} (mm)`, svg]);
}
