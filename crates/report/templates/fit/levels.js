// The nested levels: one name for each group, who holds whom, and the view of a level or of parts.
const levels = (() => {
  const { groupings, ownLevel } = outline;
  const last = groupings.length - 1;
  const isOwn = (level) => level === 0 || level === ownLevel;
  const name = (level, index) => (isOwn(level) ? `Community ${index + 1}` : `Level ${level} group ${index + 1}`);

  // The group of the level `above` that holds one of `level`.
  function holder(level, index, above) {
    return level > above ? holder(level - 1, groupings[level].parents[index], above) : index;
  }

  // A part has the colour of its community, and a coarser group has none.
  const colourOf = (level, index) => (level === 0 || level >= ownLevel ? holder(level, index, ownLevel) : -1);

  function link(level, index) {
    if (isOwn(level)) return communityLink(index);
    return element("a", { href: `#group-${level}-${index + 1}` }, name(level, index));
  }

  const partsOf = memoised((level) => {
    const parts = range(groupings[level].count).map(() => []);
    groupings[level + 1].parents.forEach((parent, part) => parts[parent].push(part));
    return parts;
  });

  function membersOf(level, index) {
    const { communities, overlaps, finest } = table("nodes");
    if (!isOwn(level)) return range(finest.length).filter((node) => holder(last, finest[node], level) === index);
    const shared = overlaps.filter(([, community]) => community === index).map(([node]) => node);
    return range(communities.length).filter((node) => communities[node] === index).concat(shared);
  }

  function groupsOf(node) {
    const others = range(last + 1).filter((level) => !isOwn(level));
    return others.map((level) => link(level, holder(last, table("nodes").finest[node], level)));
  }

  // A card's links to the group that holds it, and to its parts.
  function relatives(shown, index) {
    const level = shown || ownLevel;
    if (last === 0 || index >= groupings[level].count) return null;
    const parts = level < last ? partsOf(level)[index] : [];
    const open = element("a", { href: `#parts-${level}-${index + 1}` }, `Open its ${counted(parts.length, "part")}`);
    return element(
      "div",
      { className: "relatives" },
      level > 1 && element("p", {}, "Part of ", link(level - 1, groupings[level].parents[index])),
      parts.length > 1 && element("p", {}, open),
      parts.length === 1 && element("p", {}, "The same nodes as ", link(level + 1, parts[0])),
    );
  }

  // The groups of `level`: all of them, or those in one `parent`.
  const view = memoised((level, parent) => {
    const indices = parent === null ? range(groupings[level].count) : partsOf(level - 1)[parent];
    const title = parent === null
      ? `Level ${level}: ${isOwn(level) ? counted(indices.length, "community", "communities") : counted(indices.length, "group")}`
      : [`The ${counted(indices.length, "part")} of `, link(level - 1, parent)];
    const against = level === 1 ? "the rest of the network" : `the other parts of ${parent === null ? "what holds it" : name(level - 1, parent)}`;
    const list = cards.list(level, indices);
    const heading = element("h3", {}, title);
    return { ...list, heading, view: element("div", {}, heading, note(`Each is compared with ${against}.`), list.view) };
  });

  // The level, the parent and the group that an address names, if they exist.
  function parse(address) {
    const [, kind, ...numbers] = address.match(/^(level|parts|group)-(\d+)(?:-(\d+))?$/) ?? [];
    const [level, index] = [Number(numbers[0]), numbers[1] - 1];
    if (!(level >= 1 && level <= last)) return null;
    if (kind === "level") return { level, parent: null };
    if (!(index >= 0 && index < groupings[level].count)) return null;
    if (kind === "parts") return level < last ? { level: level + 1, parent: index } : null;
    return { level, parent: groupings[level].parents[index] ?? null, index };
  }

  return { isOwn, name, colourOf, link, membersOf, groupsOf, relatives, view, parse };
})();
