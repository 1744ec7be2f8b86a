// The picture: its labels as links, marks on nodes, and saving it.
const picture = (() => {
  const CLICK_REACH = 14;
  const PNG_SCALE = 2;
  const svg = byId("picture").querySelector("svg");
  const { width, height } = svg.viewBox.baseVal;
  const unmarked = svg.cloneNode(true);
  const places = memoised(() => new Map(table("places").map(([node, x, y]) => [node, { x, y }])));

  function shape(tag, attributes) {
    const made = document.createElementNS(svg.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    return made;
  }

  // The key has the same links, so the keyboard passes these by.
  for (const badge of svg.querySelectorAll(".badge")) {
    const link = shape("a", { href: `#community-${badge.textContent.trim()}`, tabindex: -1 });
    badge.replaceWith(link);
    link.append(badge);
  }
  const marks = shape("g", { id: "marks" });
  svg.insertBefore(shape("rect", { id: "veil", width, height }), svg.querySelector("a"));
  svg.append(marks);

  function dot(node, kind, r) {
    const { x, y } = places().get(node);
    return coloured(shape("circle", { class: kind, cx: x, cy: y, r }), table("nodes").communities[node]);
  }

  // Rings the nodes that were `found`. If there is one, lines join it to its `neighbours`, of which
  // the `opponents` have a negative link with it.
  function mark(found, neighbours = [], opponents = new Set()) {
    const [own, others] = [found, neighbours].map((all) => all.filter((node) => places().has(node)));
    const from = places().get(found[0]);
    const line = (node) => {
      const { x, y } = places().get(node);
      return shape("line", { class: opponents.has(node) ? "negative" : "", x1: from.x, y1: from.y, x2: x, y2: y });
    };
    marks.replaceChildren(
      ...(from ? others.map(line) : []),
      ...others.map((node) => dot(node, "neighbour", others.length > 40 ? 4 : 7)),
      ...own.map((node) => dot(node, "found", 11)),
    );
  }

  function nodeAt(event) {
    const click = new DOMPoint(event.clientX, event.clientY);
    const { x, y } = click.matrixTransform(svg.getScreenCTM().inverse());
    let nearest = { distance: CLICK_REACH };
    for (const [node, place] of places()) {
      const distance = Math.hypot(place.x - x, place.y - y);
      if (distance < nearest.distance) nearest = { node, distance };
    }
    return nearest.node;
  }

  const source = () => new XMLSerializer().serializeToString(unmarked);
  const save = (content, download) => element("a", { href: URL.createObjectURL(content), download }).click();
  byId("save-svg").onclick = () => save(new Blob([source()], { type: "image/svg+xml" }), "network.svg");
  byId("save-png").onclick = async () => {
    const image = element("img", { src: `data:image/svg+xml,${encodeURIComponent(source())}` });
    await image.decode();
    const canvas = element("canvas", { width: PNG_SCALE * width, height: PNG_SCALE * height });
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    canvas.toBlob((content) => save(content, "network.png"));
  };

  return { svg, mark, nodeAt, has: (node) => places().has(node) };
})();
