// The search for a node, and what it shows.
const search = (() => {
  const MAX_RESULTS = 10;

  // Case and accents do not matter to a search.
  const fold = (id) => (/^[ -~]*$/.test(id) ? id : id.normalize("NFD").replace(/[\u0300-\u036f]/g, "")).toLowerCase();
  const foldedIds = memoised(() => table("ids").map(fold));

  // The id exactly as typed comes first, then ids that equal, begin with or contain it.
  const find = memoised((query) => {
    const [wanted, ids, ranks] = [fold(query.trim()), table("ids"), range(4).map(() => [])];
    let total = 0;
    foldedIds().forEach((id, node) => {
      const at = id.indexOf(wanted);
      if (at < 0) return;
      total += 1;
      const rank = ids[node] === query ? 0 : id === wanted ? 1 : at === 0 ? 2 : 3;
      if (ranks[rank].length < MAX_RESULTS) ranks[rank].push(node);
    });
    const found = ranks.flat().slice(0, MAX_RESULTS);
    const isClear = total === 1 || ranks[0].length === 1 || ranks[1].length === 1;
    const others = found.slice(isClear ? 1 : 0);
    const row = (node) => element("li", {}, nodeLink(ids[node]), element("span", {}, nodes.place(node)));
    const matches = total === 1 ? "1 node matches" : `${whole(total)} nodes match`;
    const more = total > found.length ? `; these are the first ${found.length}` : "";
    return {
      found,
      node: isClear ? found[0] : undefined,
      list: others.length > 0 ? element("ul", {}, others.map(row)) : null,
      status: total === 0 ? "No node matches." : `${matches}${more}.`,
    };
  });

  // Shows the `chosen` node, or else what the `query` finds.
  function render(query, chosen) {
    const { node = chosen, found = [], list, status = "" } = chosen === undefined && query ? find(query) : {};
    if (byId("query").value !== query) byId("query").value = query;
    byId("search-status").textContent = status;
    show(byId("node"), node === undefined ? null : nodes.view(node));
    show(byId("results"), list);
    if (node === undefined) picture.mark(found);
    else picture.mark([node], nodes.neighboursOf(node), new Set(nodes.opponentsOf(node)));
  }

  return { render, first: (query) => find(query).found[0] };
})();
