// What all the scripts share. Nodes and communities count from 0 here, and levels from 1.
const byId = (id) => document.getElementById(id);
const whole = (number) => number.toLocaleString("en");
const counted = (count, one, many = `${one}s`) => `${whole(count)} ${count === 1 ? one : many}`;
const range = (count) => Array.from({ length: count }, (_, at) => at);

// A view is made once, so that Back finds it as it was left.
function memoised(make) {
  const made = new Map();
  return (...keys) => {
    const key = keys.join();
    if (!made.has(key)) made.set(key, make(...keys));
    return made.get(key);
  };
}

// Null for a table that was too large to include.
const table = memoised((name) => JSON.parse(byId(`table-${name}`)?.textContent ?? "null"));
const outline = table("outline");

// Strings become text nodes, so a name can never be read as markup.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  for (const child of children.flat(3)) if (child) made.append(child);
  return made;
}

const text = (users) => element("bdi", {}, users);
const note = (...words) => element("p", { className: "note" }, words);
const button = (words, onclick) => element("button", { type: "button", onclick }, words);

// Leaves alone what is shown already, which keeps its focus.
function show(holder, view) {
  if (holder.firstChild !== (view ?? null)) holder.replaceChildren(...(view ? [view] : []));
}

function focusOn(target) {
  if (target.tabIndex < 0) target.tabIndex = -1;
  target.focus({ preventScroll: true });
}

function coloured(made, community) {
  const colour = outline.colours[community % outline.colours.length];
  made.style.setProperty("--colour", colour ?? "#8c939b");
  return made;
}

function communityLink(community) {
  const properties = { className: "community", href: `#community-${community + 1}` };
  return coloured(element("a", properties, `Community ${community + 1}`), community);
}

const nodeAddress = (id) => `#node-${encodeURIComponent(id)}`;
const nodeLink = (id) => element("a", { href: nodeAddress(id) }, text(id));

// Shows the first `size` of the `items` as chips, and the others when they are asked for.
function chips(items, chipOf, size = 200) {
  const BATCH = 500;
  const list = element("div", { className: "chip-list" });
  let shown = 0;
  const extend = (end) => {
    const first = list.children.length;
    while (shown < end) {
      const batch = items.slice(shown, Math.min(end, shown + BATCH));
      const className = batch.length === BATCH ? "chips batch" : "chips";
      list.append(element("ul", { className }, batch.map((item) => element("li", {}, chipOf(item)))));
      shown += batch.length;
    }
    return list.children[first];
  };
  extend(Math.min(size, items.length));
  if (shown === items.length) return list;
  const all = button(`Show all ${whole(items.length)}`, () => {
    focusOn(extend(items.length).querySelector("a") ?? list);
    all.remove();
  });
  return element("div", {}, list, all);
}
