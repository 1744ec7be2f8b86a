// The cards. Level 0 stands for the page's own communities, compared with the whole network.
const cards = (() => {
  const PAGE = 18;
  const FIRST_TIES = 3;
  const FACTS = ["Links inside", "Confidence", "Stability"];
  const NODE_LISTS = ["Typical nodes", "Central nodes", "Bridges", "Links and values disagree"];

  const data = (level, index) =>
    table(`cards-${level}-${Math.floor(index / outline.cardsInTable)}`)[index % outline.cardsInTable];

  function fact(value, kind) {
    return value && element("div", {}, element("dt", {}, FACTS[kind]), element("dd", {}, value));
  }

  function mark([name, [inside, outside], bars, isMean]) {
    const bar = (percent, side) =>
      element("span", { className: side ? "bar outside" : "bar" }, element("i", { style: `width:${percent}%` }));
    const values = [isMean && element("small", {}, "mean "), element("b", {}, inside), " ", element("small", {}, `vs\u00a0${outside}`)];
    return element("li", {}, text(name), element("span", { className: "values" }, values), bars.map(bar));
  }

  function nodeList(ids, kind) {
    return ids.length > 0 && [element("h4", {}, NODE_LISTS[kind]), chips(ids, nodeLink, 10)];
  }

  // A fold whose content is made when it is first opened.
  function fold(className, summary, content) {
    const made = element("details", { className }, element("summary", {}, summary));
    made.addEventListener("toggle", () => made.append(element("div", {}, content())), { once: true });
    return made;
  }

  function tieList(level, [kind, count, ties]) {
    const [heading, layer] = outline.groupings[level].headings[kind];
    const row = ([other, share]) => element("li", {}, levels.link(level, other), element("span", {}, share));
    const list = (part) => element("ol", { className: "ties" }, part.map(row));
    const unlisted = count > ties.length && note(`and ${whole(count - ties.length)} weaker ones`);
    const rest = () => [list(ties.slice(FIRST_TIES)), unlisted];
    return [
      element("h4", {}, heading, layer && [" (", text(layer), ")"]),
      list(ties.slice(0, FIRST_TIES)),
      count > FIRST_TIES && fold("more-ties", `${counted(count - FIRST_TIES, "weaker tie")}`, rest),
    ];
  }

  function memberList(level, index) {
    const [ids, { neighbours }] = [table("ids"), table("nodes")];
    const members = levels.membersOf(level, index).sort((a, b) => neighbours[b] - neighbours[a]);
    return [note("Those with most neighbours come first."), chips(members, (node) => nodeLink(ids[node]))];
  }

  function card(level, index) {
    const { name, size, facts, marks, nodes: listed, ties } = data(level, index);
    // A community has the same facts wherever it is shown.
    const own = levels.isOwn(level) && index < outline.groupings[0].count ? data(0, index).facts : facts;
    const isUnmarked = outline.hasAttributes && marks.length + listed[0].length === 0;
    const made = element(
      "article",
      { className: "card" },
      element("h3", {}, element("span", {}, levels.name(level, index), name && [": ", text(name)]), " ", element("small", {}, size)),
      element("dl", { className: "facts" }, own.map(fact)),
      marks.length > 0 && element("ul", { className: "marks" }, marks.map(mark)),
      isUnmarked && note("No attribute sets it apart."),
      ties.map((kind) => tieList(level, kind)),
      listed.map(nodeList),
      fold("members", "All members", () => memberList(level, index)),
      levels.relatives(level, index),
    );
    if (level === 0) made.id = `community-${index + 1}`;
    return coloured(made, levels.colourOf(level, index));
  }

  // The cards of these `indices`, in their order. Each is made when it is revealed.
  function list(level, indices) {
    const [grid, status, revealed] = [element("div", { className: "cards" }), note(), new Map()];
    const more = button("", () => focusOn(extend(PAGE)[0]));

    function update() {
      const left = indices.length - revealed.size;
      more.hidden = status.hidden = left === 0;
      more.textContent = `Show ${Math.min(left, PAGE)} more`;
      const file = level === 0 ? "communities.csv" : "levels.csv";
      status.textContent = `${whole(revealed.size)} of the ${whole(indices.length)} are shown here. All are in ${file}.`;
    }

    function reveal(index) {
      if (!revealed.has(index)) {
        const next = Math.min(...[...revealed.keys()].filter((other) => other > index));
        revealed.set(index, grid.insertBefore(card(level, index), revealed.get(next) ?? null));
        update();
      }
      return revealed.get(index);
    }

    const extend = (count) => indices.filter((index) => !revealed.has(index)).slice(0, count).map(reveal);

    // Returns what takes the added cards away again.
    function lend(count) {
      const added = new Set(extend(count));
      return () => {
        for (const [index, made] of revealed) if (added.has(made) && revealed.delete(index)) made.remove();
        update();
      };
    }

    extend(PAGE);
    update();
    return { view: element("div", {}, grid, status, more), reveal, lend };
  }

  const own = memoised(() => list(0, range(outline.groupings[0].count)));
  return { list, own };
})();
