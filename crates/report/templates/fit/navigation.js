// Every step is an entry of the browser's history, which holds the whole view. So Back and Forward
// bring back the view, the place and the focus, and an address opens what it names.
(() => {
  const TYPING_PAUSE_MS = 120;
  const query = byId("query");
  const places = new Map();
  let entry;
  let typing;

  function address() {
    try {
      return decodeURIComponent(location.hash.slice(1));
    } catch {
      return "";
    }
  }

  // The `view` as it is after following the address. What that does not name stays.
  function followed(view) {
    const id = address().match(/^node-(.*)$/s)?.[1];
    const node = id === undefined ? -1 : table("ids").indexOf(id);
    if (id !== undefined) return { ...view, query: id, node: node < 0 ? undefined : node };
    return { ...view, level: levels.parse(address()) ?? view.level };
  }

  const levelView = ({ level, parent }) => levels.view(level, parent);

  function render({ query: typed, node, level }) {
    search.render(typed, node);
    if (byId("level")) show(byId("level"), level && levelView(level).view);
  }

  function target() {
    const level = levels.parse(address());
    if (level) return "index" in level ? levelView(level).reveal(level.index) : levelView(level).heading;
    if (address().startsWith("node-")) return byId("node").firstChild ?? query;
    const community = address().match(/^community-(\d+)$/)?.[1] - 1;
    if (community >= 0 && community < outline.groupings[0].count) return cards.own().reveal(community);
    return address() === "search" ? query : byId(address());
  }

  function arrive() {
    const there = target();
    if (!there) return;
    if (there.tagName === "DETAILS") there.open = true;
    // Where the search stands beside the picture, both come into sight.
    const isBeside = byId("search").offsetTop === byId("network").offsetTop;
    (there.closest("#search") ? byId(isBeside ? "network" : "search") : there).scrollIntoView();
    focusOn(there.tagName === "DETAILS" ? there.firstElementChild : there);
  }

  // The place is kept against an element, since what stands above it may grow.
  function leave(anchor) {
    if (typing) type();
    const held = anchor === document.body ? null : anchor;
    places.set(entry.key, { anchor: held, top: held?.getBoundingClientRect().top, y: scrollY });
  }

  function comeBack({ anchor, top, y }) {
    if (!anchor?.checkVisibility()) {
      document.activeElement.blur();
      return scrollTo(0, y);
    }
    scrollBy(0, anchor.getBoundingClientRect().top - top);
    focusOn(anchor);
  }

  // Makes the browser's current entry one of ours.
  function begin(view) {
    entry = { key: Math.random(), view: followed(view) };
    history.replaceState(entry, "");
    render(entry.view);
    arrive();
  }

  function go(hash, anchor) {
    leave(anchor);
    if (hash !== location.hash) history.pushState(null, "", hash);
    begin(entry.view);
  }

  function type() {
    clearTimeout(typing);
    typing = null;
    entry = { ...entry, view: { ...entry.view, query: query.value, node: undefined } };
    history.replaceState(entry, "", address().startsWith("node-") ? "#search" : location.href);
    render(entry.view);
  }

  const goToNode = (node, anchor) => node !== undefined && go(nodeAddress(table("ids")[node]), anchor);

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='#']");
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    if (link) {
      event.preventDefault();
      go(link.getAttribute("href"), link);
    } else if (picture.svg.contains(event.target)) {
      goToNode(picture.nodeAt(event), null);
    }
  });

  query.addEventListener("input", () => {
    clearTimeout(typing);
    typing = setTimeout(type, TYPING_PAUSE_MS);
  });
  query.addEventListener("keydown", ({ key, isComposing }) => {
    if (key === "Enter" && !isComposing && query.value) goToNode(search.first(query.value), query);
  });

  addEventListener("popstate", ({ state }) => {
    // What was being typed belongs to the entry that has just been left.
    clearTimeout(typing);
    typing = null;
    leave(document.activeElement);
    if (!state) return begin(entry.view);
    entry = state;
    render(entry.view);
    return places.has(entry.key) ? comeBack(places.get(entry.key)) : arrive();
  });

  // Within the page the places are ours to restore, and after a reload the browser's.
  addEventListener("pageshow", () => setTimeout(() => (history.scrollRestoration = "manual")));
  addEventListener("pagehide", () => (history.scrollRestoration = "auto"));

  show(byId("cards"), cards.own().view);
  // The reader may have typed while a large page was loading.
  begin(history.state?.view ?? { query: query.value });
})();
