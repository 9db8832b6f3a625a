// Lays out the blocks of blocks.py. They arrive as JSON, and no string of theirs is ever evaluated.
#let data = json(bytes(sys.inputs.data))

#let (ink, muted, rule, accent) = (rgb("1c2227"), rgb("59636c"), rgb("d9dcdb"), rgb("0d5c75"))
#let (caution, caution-tint) = (rgb("805400"), rgb("fbf1d7"))
#let unit = if data.dense { 1pt } else { 1.09pt } // of type sizes
#let page-height = 260mm // inside the margins
#let styles = (
  "": (:),
  strong: (weight: 600),
  lead: (size: 10.5 * unit, weight: 600),
  figure: (size: 13pt, weight: 600),
  title: (size: 28pt, weight: 600, tracking: -0.5pt),
  address: (size: 12pt, fill: muted),
  fact: (size: 10pt),
  subhead: (size: 9.5 * unit, weight: 600),
  caution: (size: 7.5 * unit, fill: caution, weight: 600),
  muted: (fill: muted),
  kicker: (size: 12pt, fill: accent, weight: 600),
  small: (size: 7 * unit, fill: muted),
)

#let sign(it, size) = if it.sign != "" {
  box(baseline: 14%, image(bytes(it.sign), format: "svg", alt: it.word, height: size))
  h(2.5pt)
}

#let draw(it) = {
  let flow(parts) = for part in parts { if part.kind == "text" { par(draw(part)) } else { draw(part) } }
  if it.kind == "text" {
    text(..styles.at(it.style), for (run, lowered) in it.runs {
      run
      if lowered != "" { sub(lowered) }
    })
  } else if it.kind == "heading" {
    heading(level: it.level, draw(it.body))
  } else if it.kind == "flow" {
    flow(it.parts)
  } else if it.kind == "new page" {
    pagebreak(weak: true)
  } else if it.kind == "opening" {
    block(above: 26pt, below: 7pt, sticky: true, text(fill: accent, weight: 600, it.noun))
    heading(level: 1, numbering: none, draw(it.body))
    block(below: 14pt, draw(it.subtitle))
  } else if it.kind == "cover" {
    page(footer: none, grid(
      columns: 100%,
      rows: (34mm, auto, 1fr, auto),
      if it.logo != none { draw(it.logo) },
      draw(it.head),
      if it.picture != none { align(horizon, pad(y: 6mm, draw(it.picture))) },
      block(width: 100%, stroke: (top: 1.2pt + accent), inset: (top: 14pt), grid(
        columns: (1fr, 1fr, 1fr), column-gutter: 14pt, row-gutter: 16pt, ..it.facts.map(draw),
      )),
    ))
  } else if it.kind == "contents" {
    show outline.entry.where(level: 1): set text(weight: 600)
    show outline.entry.where(level: 1): set block(above: 9pt)
    set outline.entry(fill: repeat(text(fill: rule, "."), gap: 2pt))
    outline(title: none, depth: 2)
    if it.appendix != "" { block(above: 9pt, text(weight: 600)[#it.appendix #h(1fr) A1]) }
  } else if it.kind == "verdict" {
    box(fill: rgb(it.tint), inset: (x: 4pt), outset: (y: 2.5pt), radius: 2pt, {
      sign(it, 7.5pt)
      text(fill: rgb(it.ink), weight: 600, size: 7.5 * unit, it.word.replace(" ", "\u{a0}"))
    })
  } else if it.kind == "tile" {
    let (front, back) = if it.count == "0" { (muted, rgb("f7f7f6")) } else { (rgb(it.ink), rgb(it.tint)) }
    block(width: 100%, height: 48pt, fill: back, inset: (x: 7pt, y: 8pt), radius: 3pt, text(fill: front, weight: 600, {
      block(below: 8pt, text(size: 18pt, it.count))
      sign(it, 8pt)
      text(size: 8 * unit, it.word)
    }))
  } else if it.kind == "together" {
    let body = flow(it.parts)
    context block(
      width: 100%,
      above: if it.sticky { 8pt } else { 18pt },
      sticky: it.sticky,
      breakable: measure(body, width: 174mm).height > page-height - 20mm,
      body,
    )
  } else if it.kind == "stack" {
    block(breakable: false, stack(spacing: it.gap * 1pt, ..it.parts.map(draw)))
  } else if it.kind == "columns" {
    let widths = it.widths.map(width => if width == 0 { auto } else { width * 1fr })
    block(above: 12pt, below: 12pt, grid(columns: widths, column-gutter: 12pt, ..it.parts.map(draw)))
  } else if it.kind == "fitted" {
    context {
      let body = block(width: 174mm, breakable: false, flow(it.parts))
      let (height, room) = (measure(body).height, page-height - it.less_mm * 1mm)
      block(above: if it.less_mm > 0 { 8pt } else { 26pt }, if height <= room { body } else {
        scale(room / height * 100%, origin: top + left, reflow: true, box(height: height, body))
      })
    }
  } else if it.kind == "table" {
    let shape = it.shape.clusters()
    set text(size: if it.dense { 6.5pt } else { 8 * unit })
    let rows = it.cells.len() / shape.len()
    // A short table stays whole, so that no row strays onto a page of its own.
    block(breakable: rows > 6, table(
      columns: shape.map(letter => (w: 1fr, f: 1fr, x: 2fr).at(letter, default: auto)),
      align: (x, _) => horizon + if shape.at(x) in "rf" { right } else { left },
      stroke: (_, y) => (bottom: if y == 0 and it.head.len() > 0 { 0.6pt + muted } else { 0.4pt + rule }),
      inset: (x, _) => (left: if x == 0 or it.dense { 0pt } else { 8pt }, right: 0pt, y: if it.dense { 3pt } else { 4pt }),
      ..if it.head.len() > 0 {
        (table.header(..it.head.map(cell => text(fill: muted, size: if it.dense { 6.5pt } else { 7 * unit }, draw(cell)))),)
      },
      ..it.cells.map(cell => table.cell(breakable: false, draw(cell))),
    ))
  } else if it.kind == "picture" {
    let size = if it.height > 0 { (height: it.height * 1mm) } else if it.width > 0 { (width: it.width * 1mm) } else { (width: 100%) }
    image(bytes(it.svg), format: "svg", alt: it.alt, ..size)
  } else if it.kind == "bar" {
    box(width: 14mm, height: 4pt, fill: rgb("f0f1ef"), align(left, box(width: it.share * 100%, height: 4pt, fill: rgb(it.colour))))
  } else if it.kind == "notes" {
    set text(size: 8 * unit)
    let frame = if it.warning { (fill: caution-tint, inset: 7pt, radius: 3pt) } else { (:) }
    block(width: 100%, ..frame, {
      block(sticky: true, below: 6pt, text(weight: 600, it.title))
      list(..it.items.map(draw))
    })
  }
}

#set document(title: data.title, author: data.author)
#set text(font: "Inter", size: 8.5 * unit, fill: ink, features: (calt: 0), lang: data.language)
#set sub(typographic: false, size: 0.72em, baseline: 0.18em)
#set par(leading: 0.6em, spacing: 10pt)
#set block(spacing: 10pt)
#set list(marker: text(fill: muted, "–"), spacing: 5pt)
#set heading(numbering: (..numbers) => if numbers.pos().len() < 3 { numbering("1.1", ..numbers) })
#let numbered(it) = {
  if it.numbering != none { text(fill: accent, counter(heading).display()) + h(0.6em) }
  it.body
}
#show heading.where(level: 1): it => block(above: 24pt, below: 11pt, sticky: true, text(size: 16pt, weight: 600, tracking: -0.2pt, numbered(it)))
#show heading.where(level: 2): it => block(above: 17pt, below: 9pt, sticky: true, text(size: 11.5pt, weight: 600, numbered(it)))
#show heading.where(level: 3): it => block(above: 18pt, below: 7pt, sticky: true, text(size: 9.5 * unit, weight: 600, it.body))
#set page(
  paper: "a4",
  margin: (x: 18mm, top: 17mm, bottom: 20mm),
  footer: context {
    set text(size: 7pt, fill: muted)
    grid(
      columns: (1fr, auto),
      column-gutter: 12pt,
      draw(data.footer),
      data.page
        .replace("{page}", str(here().page() + data.at("pages_before", default: 0)))
        .replace("{pages}", str(counter(page).final().first())),
    )
  },
)

#draw((kind: "flow", parts: data.blocks))
