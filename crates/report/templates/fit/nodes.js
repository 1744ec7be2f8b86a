// One node: its communities, its own values and its neighbours.
const nodes = (() => {
  const FIRST_CHIPS = 40;
  // Years and codes read better without a comma.
  const number = (value) =>
    value.toLocaleString("en", { maximumSignificantDigits: 12, useGrouping: Math.abs(value) >= 1e4 });

  function communitiesOf(node) {
    const { communities, overlaps } = table("nodes");
    const others = overlaps.filter(([member]) => member === node).map(([, community]) => community);
    return communities[node] < 0 ? [] : [communities[node], ...others];
  }

  function chip(node, weight) {
    const community = table("nodes").communities[node];
    const link = coloured(nodeLink(table("ids")[node]), community);
    link.className = "community";
    if (community >= 0) link.title = `Community ${community + 1}`;
    if (weight === undefined) return link;
    return [link, " ", element("small", {}, `(${number(Number(weight.toPrecision(3)))})`)];
  }

  // The node's links, as lists of one layer, sign and direction.
  const linksOf = memoised((node) =>
    (table("links") ?? []).flatMap(({ layer, directed, sources, targets, weights }) => {
      const lists = range(4).map(() => []);
      sources.forEach((source, at) => {
        if (source !== node && targets[at] !== node) return;
        const kind = (weights[at] < 0 ? 2 : 0) + (directed && source !== node ? 1 : 0);
        lists[kind].push([source === node ? targets[at] : source, weights[at]]);
      });
      const headings = directed
        ? ["Points to", "Pointed to by", "Negative links to", "Negative links from"]
        : ["Linked to", "", "Negative links with"];
      const strongestFirst = (a, b) => Math.abs(b[1] ?? 1) - Math.abs(a[1] ?? 1);
      const list = (ends, kind) => ({ layer, heading: headings[kind], isNegative: kind > 1, ends: ends.sort(strongestFirst) });
      return lists.map(list).filter(({ ends }) => ends.length > 0);
    }),
  );

  function neighboursOf(node, lists = linksOf(node)) {
    const others = new Set(lists.flatMap(({ ends }) => ends.map(([other]) => other)));
    others.delete(node);
    return [...others];
  }

  // How many of the `neighbours` each community holds, for those that hold most.
  function spread(neighbours) {
    const counts = new Map();
    for (const community of neighbours.map((other) => table("nodes").communities[other])) {
      if (community >= 0) counts.set(community, (counts.get(community) ?? 0) + 1);
    }
    const ranked = [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0]);
    const parts = ranked.slice(0, 4).map(([community, count], at) => [at > 0 && ", ", element("span", {}, `${whole(count)} in `, communityLink(community))]);
    const rest = ranked.slice(4).reduce((sum, [, count]) => sum + count, 0);
    return ranked.length > 0 && element("p", { className: "spread" }, parts, rest > 0 && ` and ${whole(rest)} in others`);
  }

  function neighbourPart(node) {
    const heading = (count) => element("h4", {}, counted(count, "neighbour"));
    if (!table("links")) {
      const reason = `The network has over ${whole(outline.maxLinks)} links, too many for this page to list them. They are in network.graphml.`;
      return [heading(table("nodes").neighbours[node]), note(reason)];
    }
    const [lists, all] = [linksOf(node), neighboursOf(node)];
    const isPlain = lists.length === 1 && !lists[0].layer && lists[0].heading === "Linked to";
    const list = ({ layer, heading, ends }) => [
      !isPlain && element("h5", {}, layer && [text(layer), ": "], `${heading} ${counted(ends.length, "node")}`),
      chips(ends, (end) => chip(...end), FIRST_CHIPS),
    ];
    const hidden = all.filter((other) => !picture.has(other)).length;
    return [
      heading(all.length),
      !lists.some(({ isNegative }) => isNegative) && spread(all),
      lists.flatMap(list),
      hidden > 0 && note(`The picture is a sample, and lacks ${whole(hidden)} of them.`),
    ];
  }

  // The values `site=Harbour` and `site=Hill` are of one column.
  function valuesOf(node) {
    const { names, starts, attributes, amounts, numbers } = table("values");
    const columns = new Map();
    const add = (column, value) => columns.set(column, [...(columns.get(column) ?? []), value]);
    for (let at = starts[node]; at < starts[node + 1]; at += 1) {
      const name = names[attributes[at]] ?? `attribute ${attributes[at]}`;
      const [, column = "has", value = name] = name.match(/^(.+?)=(.+)$/s) ?? [];
      add(column, (amounts[at] ?? 1) === 1 ? value : `${value} (${number(amounts[at])})`);
    }
    for (const [name, values] of numbers) add(name, values[node] === null ? "unknown" : number(values[node]));
    return [...columns];
  }

  function valuePart(node) {
    if (!outline.hasAttributes) return [];
    const heading = element("h4", {}, "Its own values");
    if (!table("values")) {
      return [heading, note(`The nodes have over ${whole(outline.maxValues)} values, too many for this page to hold.`)];
    }
    const row = ([column, values]) => [
      element("dt", {}, text(column)),
      element("dd", {}, values.map((value, at) => [at > 0 && ",\u200e ", text(value)])),
    ];
    const [rows, { dimensions }] = [valuesOf(node), table("values")];
    return [
      heading,
      rows.length > 0 ? element("dl", { className: "pairs values" }, rows.map(row)) : !dimensions && note("It has none."),
      dimensions > 0 && note(`Its embedding of ${counted(dimensions, "number")} is not shown.`),
    ];
  }

  function place(node) {
    const own = communitiesOf(node).map((community) => [communityLink(community), " "]);
    const confidence = table("nodes").confidences[node];
    const sure = typeof confidence === "number" && element("small", {}, `${confidence}% confidence`);
    return [own.length > 0 ? own.flat() : "In no community ", sure];
  }

  function disagreement(node) {
    const [, sides] = table("nodes").disagreements.find(([one]) => one === node) ?? [];
    const [byLinks, byValues] = sides?.map(communityLink) ?? [];
    return sides && element("p", { className: "warning" }, "Its links point to ", byLinks, ", and its values to ", byValues, ".");
  }

  const view = memoised((node) => {
    const groups = levels.groupsOf(node).map((link, at) => [at > 0 && ", ", link]);
    return element(
      "article",
      {},
      element("h3", {}, text(table("ids")[node])),
      element("p", {}, place(node)),
      groups.length > 0 && note("Also in ", ...groups.flat()),
      !picture.has(node) && note("It is not among the nodes that the picture shows."),
      disagreement(node),
      valuePart(node),
      neighbourPart(node),
    );
  });

  const opponentsOf = (node) => neighboursOf(node, linksOf(node).filter(({ isNegative }) => isNegative));

  return { view, place, neighboursOf, opponentsOf };
})();
