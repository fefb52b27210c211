// One item's calculation sheet, whose content comes from report/sheet.py.
#import "parts.typ": *

#let part(title, content, build) = if content != none and content.len() > 0 {
  heading(level: 2, bookmarked: false, title)
  set text(size: 9.5pt)
  build(content)
}

#let role(check) = if check.role != "" { tag(if check.role == "informative" [for information] else [governs]) }

#let rating(check) = if check.utilisation == "" { "" } else if check.role == "informative" [(#check.utilisation)] else if check.exceeded {
  box(text(fill: colour("fail"))[*#check.utilisation > 1*])
} else [*#check.utilisation*]

#let head(number, sheet) = {
  grid(
    columns: (1fr, auto),
    column-gutter: 5mm,
    [
      #heading(level: 1)[Sheet #number: #breakable(clipped(sheet.label))] #label("sheet-" + str(number))
      #breakable(joined(sheet.description, sheet.place)) \ #small(sheet.method)
    ],
    align(right)[#text(size: 20pt, weight: "bold", fill: colour(sheet.status), sheet.utilisation) \ #status(sheet.status) #qualifier(sheet)],
  )
  if sheet.reason != "" { par(typeset(sheet.reason)) }
  if sheet.governing != "" { par[#typeset(sheet.governing)#if sheet.comparison != "" [: *#typeset(sheet.comparison)*]. #unconfirmed(sheet)] }
  let provisos = (sheet.conditions, sheet.decision).filter(words => words != "")
  if provisos.len() > 0 { caution(provisos.map(typeset).join(parbreak())) }
}

#let fixes(sheet) = if sheet.fixes.len() > 0 or sheet.fix_note != "" {
  panel(accent, rgb("#eef4fa"), {
    if sheet.fixes.len() == 0 [*No fix found*] else if sheet.fixes.len() == 1 [*Fix* #small[proved by running the checks again]] else [*Fixes* #small[any one is enough; each is proved by running the checks again]]
    if sheet.fixes.len() > 0 { grid(columns: (1fr, auto), gutter: 0.7em, ..sheet.fixes.map(((words, result)) => (words, after(result))).flatten()) }
    if sheet.fix_note != "" { par(sheet.fix_note) }
  })
}

#let figures(entries) = block(above: 1.2em, grid(
  columns: (1fr,) * calc.max(5, calc.min(entries.len(), 6)),
  gutter: 3mm,
  ..entries.map(((name, value, unit, meaning)) => [#typeset(name) \ #box[#text(size: 12pt, weight: "bold", typeset(value))~#small(unit)] \ #small(meaning)]),
))

#let drawings(views, pixel: 0.64pt) = align(center, text(costs: (widow: 0%, orphan: 0%), par(leading: 1.2em, views.map(((caption, svg)) => box(inset: (x: 2mm), context {
  let view = drawing(svg, pixel)
  set par(leading: 0.5em)
  stack(spacing: 2mm, view, block(width: calc.max(measure(view).width, 28mm), small(caption)))
})).join(" "))))

#let overview(checks) = rows(
  (1fr, auto, auto, auto, auto, auto),
  "lllrrr",
  head: ("Check", "Basis", "Case", "Effect", "Resistance", "Utilisation"),
  checks.map(c => ([#typeset(c.title) #role(c) #unconfirmed(c)], c.basis, breakable(clipped(c.case)), c.effect, c.resistance, rating(c))),
)

#let limit-states = (missed: text(fill: colour("fail"))[*✕~missed*], warning: text(fill: amber)[▲~warning], met: text(fill: quiet)[✓~met])
#let limits(entries) = rows((18mm, 1fr, 47mm), "lll", entries.map(((state, words, source)) => (limit-states.at(state), words, small(source))))

#let inputs(entries) = rows(
  (auto, 1fr, auto, auto, auto),
  "llrll",
  head: ("Symbol", "Meaning", "Value", "", "Origin"),
  entries.map(((symbol, value, unit, origin, meaning)) => (symbol, meaning, value, unit, if origin == "assumed" { text(fill: amber, strong(origin)) } else { small(origin) })),
)

#let step((symbol, formula, numbers, value, unit, source)) = (
  stack(box(width: 13mm), typeset(symbol)),
  (formula, numbers).filter(side => side != "").map(side => box(typeset("= " + side))).join(" "),
  strong(typeset(value)),
  unit,
  small(source),
)

#let working(check) = block(breakable: check.steps.len() > 14, above: 1.3em, {
  block(sticky: true, below: 0.5em)[*#typeset(check.title)* #role(check) \ #tag(check.basis) #small(check.source) #if check.unconfirmed { text(size: 8.5pt, fill: amber)[No published value confirms this rule.] }]
  rows((auto, 1fr, 17mm, 13mm, 33mm), "llrll", check.steps.map(step))
  if check.note != "" { par(typeset(check.note)) }
  if check.utilisation != "" {
    let sides = if check.effect != "" and check.resistance != "" [#typeset(check.effect) against #typeset(check.resistance), ]
    align(right)[#if check.case != "" [Case #check.case: ]#sides;utilisation #rating(check)]
  }
})

#let listed(content) = rows(content.align.clusters().map(letter => if letter == "r" { 17mm } else { 1fr }), content.align, head: content.head, content.rows)
#let values(entries) = pairs(entries.map(((name, value, unit)) => (name, value + "\u{a0}" + unit)))

#let equal(others) = rows(
  (1.3fr, auto, auto, 3fr),
  "lrrl",
  head: ("Item", "Util.", "Effect / resistance", "Finding"),
  others.map(row => (
    [#breakable(row.label) #small(breakable(row.place))],
    row.utilisation,
    row.comparison,
    [#typeset(if row.reason != "" { row.reason } else { row.governing }) #if row.fix != none [Fix: #row.fix.first()]],
  )),
)

#let sheet(number, sheet) = {
  pagebreak(weak: true)
  head(number, sheet)
  fixes(sheet)
  if sheet.warnings.len() > 0 { caution[*Warnings* #list(..sheet.warnings.map(typeset))] }
  if sheet.figures.len() > 0 { figures(sheet.figures) }
  part([Geometry and diagrams], sheet.drawings + sheet.charts, drawings)
  part([Checks], sheet.overview.map(number => sheet.checks.at(number)), overview)
  part([Limits of the method], sheet.limits, limits)
  part([Not covered], sheet.not_covered, texts => list(..texts.map(typeset)))
  part([Load cases], sheet.cases, listed)
  part([Measured ends], sheet.ends, listed)
  part([Measured], sheet.dimensions, values)
  part([Inputs], sheet.inputs, inputs)
  part([Calculation], sheet.checks, checks => checks.map(working).join())
  part([Further results], sheet.further, values)
  part([Equal items, with their own forces], sheet.equal, equal)
  part([In the model], sheet.identity, entries => rows((28mm, 1fr), "ll", entries.map(((name, words)) => (small(name), text(size: 8.5pt, breakable(words))))))
}
