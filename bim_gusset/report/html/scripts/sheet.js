// Lays out one item's calculation sheet, whose content comes from report/sheet.py.

const LIMIT_STATES = { missed: "✕ missed", warning: "▲ warning", met: "✓ met" };
const MOST_STEPS_UNFOLDED = 20;
const MOST_EQUAL_NAMED = 40;

function sheetElement(sheet, row) {
  const part = (title, ...content) => content.some(Boolean) && el("section", el("h3", title), content);
  const worked = (title, ...content) => content.some(Boolean) && el("section.working", el("h3", title), content);
  const when = (list, build) => list.length > 0 && build(list);
  const bullets = (texts) => el("ul", texts.map((text) => el("li", text)));
  const values = (rows) => el("div.values", rows.map(([label, value, unit]) => el("p", el("span", label), el("span", unit ? `${value}\xa0${unit}` : value))));
  const working = sheet.checks.map(checkElement);
  return el(
    `article.sheet.${sheet.status}`,
    sheetHead(sheet),
    fixesElement(sheet),
    when(sheet.warnings, (texts) => el("div.warnings", el("h3", "Warnings"), bullets(texts))),
    when(sheet.figures, (rows) => el("div.figures", rows.map(figureElement))),
    part("Geometry and diagrams", when([...sheet.drawings, ...sheet.charts], (all) => el("div.drawings", all.map(drawingElement)))),
    part("Checks", when(sheet.overview, (numbers) => checksTable(numbers.map((number) => sheet.checks[number]), numbers.map((number) => working[number])))),
    part("Limits of the method", when(sheet.limits, limitsElement)),
    part("Not covered", when(sheet.not_covered, bullets)),
    part("Load cases", sheet.cases && el("div.long", table(sheet.cases))),
    part("Measured", sheet.ends && table(sheet.ends), when(sheet.dimensions, values)),
    worked("Inputs", when(sheet.inputs, inputsTable)),
    worked("Calculation", ...working),
    part("Further results", when(sheet.further, values)),
    part("In the model", identityElement(sheet, row)),
  );
}

function sheetHead(sheet) {
  return el(
    "header",
    el("div", el("h2", sheet.label), el("p", sheet.description), el("p.place", sheet.place), el("p.quiet", sheet.method)),
    el("div.outcome", sheet.utilisation && el("b", sheet.utilisation, { title: "Utilisation" }), statusTag(sheet.status), " ", qualifierTag(sheet)),
    sheet.reason && el("p.finding", sheet.reason),
    sheet.governing && el("p.governs", sheet.governing, sheet.comparison && [": ", el("b", sheet.comparison)], ". ", unconfirmedTag(sheet)),
    sheet.conditions && el("p.proviso", sheet.conditions),
    sheet.decision && el(`p.proviso.${sheet.qualifier}`, sheet.decision),
  );
}

function fixesElement({ fixes, fix_note: note }) {
  if (!fixes.length) return note && el("div.fixes", el("h3", "No fix found"), el("p", note));
  const effect = (utilisation) => (utilisation ? ["utilisation ", el("b", utilisation)] : "within range");
  return el(
    "div.fixes",
    el("h3", fixes.length > 1 ? "Fixes" : "Fix", el("span.quiet", fixes.length > 1 ? " any one is enough; each is proved by running the checks again" : " proved by running the checks again")),
    fixes.map(([text, utilisation]) => el("p.fix", el("span", text), el("span.after", "→ ", effect(utilisation)))),
    note && el("p.quiet", note),
  );
}

function figureElement([label, value, unit, meaning]) {
  return el("p", el("span", label), el("b", value, el("small", `\xa0${unit}`)), el("small.quiet", meaning));
}

function drawingElement([caption, svg]) {
  const image = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  image.setAttribute("role", "img");
  image.setAttribute("aria-label", withoutRuns(caption));
  return el("figure", image, el("figcaption", caption));
}

const roleTag = ({ role }) => role && el(`span.tag.${role}`, role === "informative" ? "for information" : "governs");

const unconfirmedTag = ({ unconfirmed }) => unconfirmed && el("span.tag.unconfirmed", "unconfirmed", { title: report.meanings.unconfirmed });

function utilisationElement({ role, utilisation, exceeded }) {
  if (!utilisation) return "";
  return role === "informative" ? `(${utilisation})` : el(exceeded ? "b.exceeded" : "b", utilisation, exceeded && " > 1");
}

/** Each check leads to its working. */
function checksTable(rated, working) {
  const reveal = (element) => {
    element.querySelector("details")?.setAttribute("open", "");
    element.scrollIntoView();
  };
  const link = (check) => el("button.link", check.title, { type: "button", onclick: () => reveal(working[rated.indexOf(check)]) });
  const rows = rated.map((c) => [[link(c), " ", roleTag(c), " ", unconfirmedTag(c)], c.basis, c.case, c.effect, c.resistance, utilisationElement(c)]);
  const head = ["Check", "Basis", "Case", "Effect", "Resistance", "Utilisation"];
  return el("div.wide", table({ head, align: "lnnrrr", rows }, (number) => rated[number].role));
}

function limitsElement(limits) {
  const listed = (chosen) => {
    const rows = chosen.map(([state, text, source]) => [el(`span.limit.${state}`, LIMIT_STATES[state]), text, source]);
    return rows.length > 0 && table({ align: "nlq", rows });
  };
  const met = limits.filter(([state]) => state === "met");
  return el(
    "div.limits",
    listed(limits.filter(([state]) => state !== "met")),
    met.length > 0 && el("details.more", el("summary", `${met.length} of ${counted(limits.length, "limit")} met`), listed(met)),
  );
}

function inputsTable(inputs) {
  const rows = inputs.map(([symbol, value, unit, origin, meaning]) => [symbol, meaning, value, unit, el(`span.origin.${origin}`, origin)]);
  return table({ head: ["Symbol", "Meaning", "Value", "", "Origin"], align: "nlvun", rows });
}

function checkElement(check) {
  const rows = check.steps.map(([symbol, formula, numbers, value, unit, source]) => [
    symbol,
    [formula && el("span.side", `= ${formula}`), " ", numbers && el("span.side.numbers", `= ${numbers}`)],
    value,
    unit,
    source,
  ]);
  const steps = rows.length > 0 && el("div.steps", table({ align: "nlruq", rows }));
  const isLong = rows.length > MOST_STEPS_UNFOLDED && check.role !== "governing";
  const ratio = check.effect && check.resistance && `${check.effect} against ${check.resistance}, `;
  return el(
    `div.check.${check.role}`,
    el("h4", check.title, " ", roleTag(check)),
    el("p.quiet", el("span.tag", check.basis), ` ${check.source}`, check.unconfirmed && el("span.warning", ` · ${report.meanings.unconfirmed}`)),
    isLong ? el("details.more", el("summary", `${rows.length} steps`), steps) : steps,
    check.note && el("p", check.note),
    check.utilisation && el("p.result", check.case && `Case ${check.case}: `, ratio, "utilisation ", utilisationElement(check)),
  );
}

function identityElement(sheet, row) {
  const equal = row.group.filter((other) => other !== row);
  const names = equal.slice(0, MOST_EQUAL_NAMED).map((other) => [other.label, other.place && `(${other.place})`, other.utilisation].filter(Boolean).join(" "));
  const more = equal.length > names.length ? ` and ${equal.length - names.length} more` : "";
  const entries = equal.length ? [...sheet.identity, ["Equal items", names.join("; ") + more]] : sheet.identity;
  return el("dl", entries.map(([term, text]) => [el("dt", term), el("dd", text)]));
}
