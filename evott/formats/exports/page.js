// What the page shows follows from its address alone, so that any of it can be bookmarked.
const SHOWN_AT_FIRST = 30, MOST_CLASHES = 8;
const byId = (id) => document.getElementById(id);
const phone = matchMedia("screen and (max-width: 44rem)");
const views = data.views.map(([kind, name, numbers, remark, notes]) => {
  const events = numbers.map((number) => data.events[number]);
  const titles = kind === "event" && keyOf(events.map((event) => event.title ?? "").join(" "));
  return { kind, name, notes, remark, events, key: keyOf(name), more: titles || undefined };
});
const ticks = [...groupBy(data.events, labelOf)].sort(([one], [other]) => inOrder(one, other)).map(([label, events]) => {
  const line = add(byId("ticks"), "label"), box = Object.assign(add(line, "input"), { type: "checkbox" });
  const { name, title = "", teachers = "", groups = "" } = events[0], text = add(line, "span", label);
  if (title || teachers) add(text, "small", `  ${facts(title, teachers)}`);
  return { label, name, events, line, box, key: keyOf(label), more: keyOf(`${title} ${teachers} ${groups}`) };
});
let isPrinting = false;

const address = () => new URLSearchParams(location.hash.slice(1));

function addressWith(parts) {
  const next = address();
  for (const [name, values] of Object.entries(parts)) {
    next.delete(name);
    for (const value of [values].flat().filter(Boolean)) next.append(name, value);
  }
  return `#${next}`;
}

function change(parts) {
  history.replaceState(null, "", addressWith(parts));
  show();
}

function draw(heading, { kind, name, events, notes = [], remark }, warnings = []) {
  const section = add(document.querySelector("main"), "section");
  add(section, "p", facts(document.title, byId("issued").textContent), "running-head");
  if (name !== undefined) add(add(section, "h2"), "a", heading).href = addressWith({ search: name, kind, all: "" });
  else add(section, "h2", heading);
  if (remark) add(section, "p", remark, "remark");
  for (const text of [...warnings, ...notes.map((note) => data.notes[note].text)]) add(section, "p", text, "note");
  const placed = events.filter((event) => event.span), unplaced = events.filter((event) => !event.span);
  if (unplaced.length) add(section, "p", `Not placed: ${unplaced.map(labelOf).join("; ")}`, "unplaced");
  // A group's or an event's week has sections, which may well run side by side.
  const clashes = ["week", "group", "event"].includes(kind) ? [] : clashesOf(placed);
  const more = clashes.length > MOST_CLASHES ? [`And ${clashes.length - MOST_CLASHES} more.`] : [];
  if (clashes.length) add(section, "p", [...clashes.slice(0, MOST_CLASHES), ...more].join(" "), "clash");
  if (!placed.length) add(section, "p", "No meetings.");
  else (phone.matches && !isPrinting ? drawAgenda : drawGrids)(section, placed);
}

// A whole name is shown alone, although other names may contain it.
function showFound(text, kind, showsAll) {
  const { found, exact } = search(views.filter((view) => !kind || view.kind === kind), text);
  const shown = showsAll ? found : found.slice(0, Math.min(exact || Infinity, SHOWN_AT_FIRST));
  for (const view of shown) draw(`${view.kind[0].toUpperCase()}${view.kind.slice(1)} ${view.name}`, view);
  const others = found.length - shown.length;
  byId("all").hidden = !others;
  if (!found.length) return { status: "Nothing has that name." };
  if (!others) return { hint: `${found.length} found.` };
  if (exact) return { hint: `${others} more ${others > 1 ? "have" : "has"} a name like it.` };
  return { status: `The first ${shown.length} of ${found.length} found.` };
}

function showOwnWeek(labels, own, warnings) {
  const wanted = new Set([...labels, ...own.map((tick) => tick.label)].map(loosely));
  const notes = data.notes.flatMap(({ removed }, note) => removed && wanted.has(loosely(removed)) ? [note] : []);
  draw("My week", { events: own.flatMap((tick) => tick.events), notes }, warnings);
  return { hint: `${own.length} ticked. Bookmark this page to keep them.` };
}

function show() {
  const now = address(), text = now.get("search") ?? "", labels = now.getAll("event");
  const bookmarked = labels.map((label) => ticksFor(label, ticks)), own = new Set(bookmarked.flatMap((one) => one.ticks));
  for (const tick of ticks) tick.box.checked = own.has(tick);
  if (byId("search").value !== text) byId("search").value = text;
  byId("kind").value = now.get("kind") ?? "";
  const kind = byId("kind").value ||= ""; // a later page may lack a bookmark's kind
  document.querySelector("main").replaceChildren();
  byId("all").hidden = true;
  let said = {};
  if (text.trim() || kind) said = showFound(text, kind, now.has("all"));
  else if (labels.length) said = showOwnWeek(labels, [...own], new Set(bookmarked.flatMap((one) => one.warning ?? [])));
  else draw("Whole week", { kind: "week", events: data.events });
  for (const figures of document.querySelectorAll(".figures")) figures.hidden = Boolean(said.status ?? said.hint);
  byId("status").textContent = said.status ?? said.hint ?? "";
  byId("status").classList.toggle("hint", !said.status);
}

const keepTicks = (own) => change({ event: own.map(({ label }) => label), search: "", kind: "", all: "" });

byId("searching").addEventListener("submit", (event) => event.preventDefault());
byId("searching").addEventListener("input", () => change({ search: byId("search").value, kind: byId("kind").value, all: "" }));
byId("all").addEventListener("click", () => change({ all: "yes" }));
byId("print").addEventListener("click", () => window.print());
byId("ticks").addEventListener("change", () => keepTicks(ticks.filter(({ box }) => box.checked)));
byId("untick").addEventListener("click", () => keepTicks([]));
byId("narrow").addEventListener("input", () => {
  const query = keyOf(byId("narrow").value);
  for (const tick of ticks) tick.line.hidden = fitOf(query, tick) < 0;
});
for (const name of ["beforeprint", "afterprint"]) {
  addEventListener(name, () => { isPrinting = name === "beforeprint"; show(); });
}
addEventListener("hashchange", show);
phone.addEventListener("change", show);
// Whoever comes by a bookmark wants the week, which on a phone the list would push out of sight.
if (phone.matches && location.hash.length > 1) byId("ticking").open = false;
show();
