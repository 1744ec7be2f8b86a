// The block matrix of each kind of link, with the values of a cell on hover and on focus.
const blocks = (() => {
  const MOST_NUMBERED = 16;
  const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
  const kinds = table("blocks");

  function title({ layer, negative }) {
    const isSigned = kinds.some((kind) => kind.negative && kind.layer === layer);
    if (layer === null) return negative ? "Negative links" : kinds.some((kind) => kind.negative) ? "Positive links" : "All links";
    return [text(layer), isSigned && (negative ? ", negative" : ", positive")];
  }

  function sentence({ rows, directed, negative }, source, target) {
    const [, share, weight, ratio] = rows[source].find(([other]) => other === target) ?? [];
    const [from, to] = [source, target].map((community) => `Community ${community + 1}`);
    const pair = source === target ? `Inside ${from}` : `${from} ${directed ? "→" : "and"} ${to}`;
    const links = `${directed ? "outgoing " : ""}${negative ? "negative " : ""}links`;
    if (!share) return `${pair}: no ${links}.`;
    return `${pair}: ${share} of the ${links} of ${from}. Their weight is ${weight}, which is ${ratio} times what chance would give.`;
  }

  function grid(kind, readout) {
    const isNumbered = kind.rows.length <= MOST_NUMBERED;
    const heading = (scope, community) => {
      const link = communityLink(community);
      link.replaceChildren(`${community + 1}`);
      return element("th", { scope }, Object.assign(link, { tabIndex: -1 }));
    };
    const cells = kind.rows.map((row) => {
      const made = kind.rows.map(() => element("td", { tabIndex: -1 }));
      for (const [target, share, , , background, color] of row) {
        Object.assign(made[target].style, { background, color });
        if (isNumbered) made[target].textContent = share.replace("%", "");
      }
      return made;
    });
    const made = element(
      "table",
      { className: isNumbered ? "blocks numbered" : "blocks", role: "grid", ariaLabel: "Links between communities" },
      element("tr", {}, element("th", {}), cells.map((_, community) => heading("col", community))),
      cells.map((row, community) => element("tr", {}, heading("row", community), row)),
    );
    const position = (cell) => [cell.parentElement.rowIndex - 1, cell.cellIndex - 1];
    const read = ({ target }) => {
      if (target.tagName === "TD") readout.textContent = target.title = sentence(kind, ...position(target));
    };
    // Tab stops once in the matrix, and the arrow keys move within it.
    let stop = Object.assign(cells[0][0], { tabIndex: 0 });
    made.addEventListener("mouseover", read);
    made.addEventListener("focusin", (event) => {
      if (event.target.tagName !== "TD") return;
      stop.tabIndex = -1;
      stop = Object.assign(event.target, { tabIndex: 0 });
      read(event);
    });
    made.addEventListener("keydown", (event) => {
      if (!STEPS[event.key] || event.altKey || event.metaKey) return;
      event.preventDefault();
      const [row, column] = position(stop).map((at, axis) => at + STEPS[event.key][axis]);
      cells[row]?.[column]?.focus();
    });
    return made;
  }

  function strongest({ strongest: pairs, rows, directed, negative }) {
    const pair = ([source, target]) => {
      const [, share, , ratio] = rows[source].find(([other]) => other === target);
      const facts = ` ${share} of the first's links, ${ratio} times chance`;
      return element("li", {}, communityLink(source), directed ? " → " : " and ", communityLink(target), element("small", {}, facts));
    };
    const heading = negative ? "Who is most against whom" : "The strongest ties";
    return pairs.length > 0 && [element("h4", {}, heading), element("ol", { className: "pairings" }, pairs.map(pair))];
  }

  const view = memoised((at) => {
    const readout = element("p", { className: "readout", role: "status" }, "Point at a cell, or reach it with Tab and the arrow keys, for its values.");
    const matrix = element("div", { className: "scroll" }, grid(kinds[at], readout));
    const heading = kinds.length > 1 && element("h3", {}, title(kinds[at]));
    const direction = kinds[at].directed && note("Links point from the row to the column.");
    return element("figure", {}, heading, direction, readout, matrix, strongest(kinds[at]));
  });

  const buttons = kinds.map((kind, at) => button(title(kind), () => choose(at)));
  function choose(chosen) {
    show(byId("matrices"), view(chosen));
    buttons.forEach((one, at) => one.setAttribute("aria-pressed", at === chosen));
  }

  // Shows every kind, and returns what undoes that.
  function lend() {
    const chosen = byId("matrices")?.firstChild;
    byId("matrices")?.replaceChildren(...kinds.map((_, at) => view(at)));
    return () => byId("matrices")?.replaceChildren(chosen);
  }

  if (kinds.length > 1) byId("block-kinds").append(...buttons);
  if (kinds.length > 0) choose(0);
  return { lend };
})();
