/** Reads a diagram back from its SVG, as a reader would: by following the track. */

export function textsIn(markup: string, tag = "text") {
  return [...markup.matchAll(new RegExp(`<${tag}\\b[^>]*>(.*?)</${tag}>`, "gs"))].map(([, text]) =>
    text.replace(/<[^>]*>/g, "").replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
  );
}

/** Tells whether the track can be ridden through boxes of one literal each that spell a text. */
export function rider(svg: string) {
  // A place is where the track is level, with the direction of travel.
  const moves = new Map<string, [text: string, to: string][]>();
  const link = (from: string, text: string, to: string) =>
    moves.set(from, [...moves.get(from) ?? [], [text, to]]);
  const paths = /class="track" d="([^"]*)"/.exec(svg)![1].split("M").slice(1).map((path) =>
    path.split(/[LQ]/).map((step) => step.split(" ").map(Number))
  );
  const [[[left, top]], [[right, bottom]]] = paths.splice(-2);
  for (const [first, ...steps] of paths) {
    let [x, y] = first;
    let turning: string | undefined;
    for (const step of steps) {
      const [toX, toY] = step.slice(-2);
      const way = Math.sign(toX - x);
      if (step.length === 2) {
        for (; x !== toX; x += way) link(`${x} ${y} ${way}`, "", `${x + way} ${y} ${way}`);
      } else if (turning) {
        link(turning, "", `${toX} ${toY} ${way}`);
        turning = undefined;
      } else turning = `${x} ${y} ${way}`;
      [x, y] = [toX, toY];
    }
  }
  const boxes = /class="literal" x="(\d+)" y="(\d+)" width="(\d+)" height="24".*\n.*>(.*)<\/text>/g;
  for (const [, x, y, width, text] of svg.matchAll(boxes)) {
    const [west, east] = [`${x} ${+y + 12}`, `${+x + +width} ${+y + 12}`];
    link(`${west} 1`, text, `${east} 1`);
    link(`${east} -1`, text, `${west} -1`);
  }
  const known = new Map<string, Set<string>>();
  const placesAfter = (text: string): Set<string> => {
    if (known.has(text)) return known.get(text)!;
    const onward = (from: string, by: string) =>
      (moves.get(from) ?? []).filter(([label]) => label === by).map(([, to]) => to);
    const places = new Set(
      text === ""
        ? [`${left} ${top + 7} 1`]
        : [...placesAfter(text.slice(0, -1))].flatMap((from) => onward(from, text.at(-1)!)),
    );
    for (const from of places) for (const to of onward(from, "")) places.add(to);
    return known.set(text, places).get(text)!;
  };
  return (text: string) => placesAfter(text).has(`${right} ${bottom + 7} 1`);
}
