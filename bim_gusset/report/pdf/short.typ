// One item on about a page: its verdict, drawings and checks, without the working.
#import "parts.typ": *
#import "sheet.typ": drawings, equal, fixes, head, limit-states, rating, role

#let strip(title, entries) = if entries.len() > 0 { par(text(size: 8.5pt)[*#title.* #entries.map(typeset).join(" · ")]) }
#let stated(name, value, unit) = box(typeset(name + " = " + value + if unit != "" { "\u{a0}" + unit }))

#let checks(entries) = text(size: 8.5pt, rows(
  (1fr, auto, auto, auto, auto),
  "llrrr",
  air: 2.4pt,
  head: ("Check and source", "Case", "Effect", "Resistance", "Util."),
  entries.map(c => (
    [#typeset(c.title) #role(c) #unconfirmed(c) #text(size: 7pt, fill: quiet, if c.basis == "Eurocode" { c.source } else { joined(c.basis, c.source) })],
    breakable(clipped(c.case, most: 24)), c.effect, c.resistance, rating(c),
  )),
))

#let findings(sheet) = {
  fixes(sheet)
  // A missed limit stands in the reason.
  let limits = sheet.limits.filter(((state, ..)) => state == "warning").map(((state, words, _)) => [#limit-states.at(state) #typeset(words)])
  let cautions = sheet.warnings.map(typeset) + limits
  if cautions.len() > 0 { caution(text(size: 8.5pt, stack(spacing: 0.6em, ..cautions.map(par)))) }
}

#let numbers(sheet, further) = {
  checks(sheet.overview.map(number => sheet.checks.at(number)))
  strip("Results", sheet.figures.map(((name, value, unit, _)) => stated(name, value, unit)))
  strip("Further results", further.map(((name, value, unit)) => typeset(name + " = " + value + "\u{a0}" + unit)))
  if sheet.ends != none {
    for (name, ..values) in sheet.ends.rows {
      strip(name, sheet.ends.head.slice(1).zip(values).filter(((_, value)) => value != "").map(((title, value)) => stated(title, value, "")))
    }
  }
  strip("Assumed", sheet.inputs.filter(given => given.at(3) == "assumed").map(((symbol, value, unit, _, meaning)) => [#stated(symbol, value, unit), #typeset(meaning)]))
  strip("Not covered", sheet.not_covered.map(words => words.trim(".", at: end)))
  let met = sheet.limits.filter(((state, ..)) => state == "met").len()
  par(small(joined(
    if sheet.limits.len() > 0 { str(met) + " of " + str(sheet.limits.len()) + " limits of the method are met" },
    if sheet.count > 1 { "It stands for " + str(sheet.count) + " equal items, which the list names" },
    ..sheet.identity.filter(((name, _)) => name in ("GlobalIds", "Location")).map(((name, words)) => name + ": " + breakable(words)),
  )))
}

#let short-sheet(number, sheet) = {
  set text(size: 9pt)
  set block(spacing: 0.75em)
  let height(body) = measure(body, width: 172mm).height
  let views(pixel) = if (sheet.drawings + sheet.charts).len() > 0 { drawings(sheet.drawings + sheet.charts, pixel: pixel) }
  let above = head(number, sheet) + findings(sheet)
  let below(further) = numbers(sheet, further) + text(size: 8.5pt, equal(sheet.equal))
  // Items that could not be checked have little to show, and share their pages.
  let is-slight = sheet.status == "not_checked" and sheet.utilisation == ""
  if not is-slight or number == 1 { pagebreak(weak: true) }
  if is-slight {
    let body = above + views(0.47pt) + below(sheet.further)
    context block(breakable: height(body) > 240mm, above: 10mm, body)
  } else {
    above
    // The drawings are as large as the page allows. Further results give way before they become small.
    context {
      let room = 250mm - height(above)
      let forms = ((0.62pt, sheet.further), (0.47pt, sheet.further), (0.47pt, ()), (0.39pt, ()))
      let form = forms.find(((pixel, further)) => height(views(pixel)) + height(below(further)) <= room)
      let (pixel, further) = if form == none { forms.at(1) } else { form }
      views(pixel) + below(further)
    }
  }
}
