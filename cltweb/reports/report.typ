// Lays out the blocks of blocks.py. They arrive as JSON, and no string of theirs is ever evaluated.
#let data = json(bytes(sys.inputs.data))

#let (ink, muted, rule, accent) = (rgb("1c2227"), rgb("59636c"), rgb("d9dcdb"), rgb("0d5c75"))
#let tones = (
  pass: (rgb("1d6b3c"), rgb("e5f3e9")),
  tight: (rgb("805400"), rgb("fbf1d7")),
  fail: (rgb("ac2a22"), rgb("fbe9e7")),
)
#let styles = (
  "": (:),
  strong: (weight: 600),
  lead: (size: 10.5pt, weight: 600),
  figure: (size: 13pt, weight: 600),
  title: (size: 21pt, weight: 600, tracking: -0.3pt),
  muted: (fill: muted),
  kicker: (fill: accent, weight: 600),
  small: (size: 7pt, fill: muted),
)

#let draw(it) = {
  if it.kind == "text" {
    text(..styles.at(it.style), for (run, lowered) in it.runs {
      run
      if lowered != "" { sub(lowered) }
    })
  } else if it.kind == "heading" {
    heading(level: it.level, draw(it.body))
  } else if it.kind == "opening" {
    pagebreak(weak: true)
    block(below: 7pt, text(fill: accent, weight: 600, it.noun))
    heading(level: 1, draw(it.body))
    block(below: 14pt, draw(it.subtitle))
  } else if it.kind == "verdict" {
    let (front, back) = tones.at(it.value, default: (muted, rgb("f0f1ef")))
    box(fill: back, inset: (x: 4pt), outset: (y: 2.5pt), radius: 2pt, text(fill: front, weight: 600, size: 7.5pt, it.word))
  } else if it.kind == "stack" {
    block(breakable: false, stack(spacing: it.gap * 1pt, ..it.parts.map(draw)))
  } else if it.kind == "columns" {
    let widths = it.widths.map(width => if width == 0 { auto } else { width * 1fr })
    block(above: 12pt, below: 12pt, grid(columns: widths, column-gutter: 12pt, ..it.parts.map(draw)))
  } else if it.kind == "fitted" {
    block(height: 1fr, layout(room => {
      let body = block(width: room.width, it.parts.map(draw).join())
      let height = measure(body).height
      if height <= room.height { body } else {
        scale(room.height / height * 100%, origin: top + left, reflow: true, box(height: height, body))
      }
    }))
  } else if it.kind == "table" {
    let shape = it.shape.clusters()
    set text(size: if it.dense { 6.5pt } else { 8pt })
    table(
      columns: shape.map(letter => (w: 1fr, f: 1fr, x: 2fr).at(letter, default: auto)),
      align: (x, _) => horizon + if shape.at(x) in "rf" { right } else { left },
      stroke: (_, y) => (bottom: if y == 0 { 0.6pt + muted } else { 0.4pt + rule }),
      inset: (x, _) => (left: if x == 0 or it.dense { 0pt } else { 8pt }, right: 0pt, y: if it.dense { 3pt } else { 4pt }),
      table.header(..it.head.map(cell => text(fill: muted, size: if it.dense { 6.5pt } else { 7pt }, draw(cell)))),
      ..it.cells.map(cell => table.cell(breakable: false, draw(cell))),
    )
  } else if it.kind == "picture" {
    let size = if it.height > 0 { (height: it.height * 1mm) } else if it.width > 0 { (width: it.width * 1mm) } else { (width: 100%) }
    image(bytes(it.svg), format: "svg", alt: it.alt, ..size)
  } else if it.kind == "bar" {
    box(width: 14mm, height: 4pt, fill: rgb("f0f1ef"), align(left, box(width: it.share * 100%, height: 4pt, fill: rgb(it.colour))))
  } else if it.kind == "notes" {
    set text(size: 8pt)
    let frame = if it.warning { (fill: tones.tight.last(), inset: 7pt, radius: 3pt) } else { (:) }
    block(width: 100%, ..frame, {
      block(sticky: true, below: 6pt, text(weight: 600, it.title))
      list(..it.items.map(draw))
    })
  }
}

#set document(title: data.title, author: data.software)
#set text(font: "Inter", size: 8.5pt, fill: ink, lang: "en")
#set sub(typographic: false, size: 0.72em, baseline: 0.18em)
#set par(leading: 0.6em, spacing: 10pt)
#set block(spacing: 10pt)
#set list(marker: text(fill: muted, "–"), spacing: 5pt)
#show heading.where(level: 1): it => block(below: 8pt, text(size: 16pt, weight: 600, tracking: -0.2pt, it.body))
#show heading.where(level: 2): it => block(above: 16pt, below: 7pt, sticky: true, text(size: 10pt, weight: 600, it.body))
#set page(
  paper: "a4",
  margin: (x: 18mm, top: 17mm, bottom: 20mm),
  footer: context {
    set text(size: 7pt, fill: muted)
    grid(
      columns: (1fr, auto),
      column-gutter: 12pt,
      draw(data.footer),
      [Page #counter(page).display() of #counter(page).final().first()],
    )
  },
)

#for part in data.blocks {
  if part.kind == "text" { par(draw(part)) } else { draw(part) }
}
