// Finding names as readers type them, and as their bookmarks spell them.
const inOrder = new Intl.Collator(undefined, { numeric: true }).compare;
const labelOf = (event) => event.section ? `${event.name} (section ${event.section})` : event.name;

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) (groups.get(keyOf(item)) ?? groups.set(keyOf(item), []).get(keyOf(item))).push(item);
  return groups;
}

// Letters that Unicode does not take apart into a plain one and a mark.
const PLAIN = { ø: "o", ł: "l", đ: "d", ð: "d", ħ: "h", ı: "i", ß: "ss", æ: "ae", œ: "oe", þ: "th", ς: "σ" };
const APOSTROPHES = /['’‘`´ʼʻ]/gu;
const BETWEEN_WORDS = /[\s\p{Pd},;:_/()"“”]+|\.(?!\d)/u; // the point of "1.10" is none
const loosely = (name) => name.normalize("NFKC").toLowerCase().replace(APOSTROPHES, "'").replace(/\s+/g, "");

function keyOf(text) {
  const plain = text.replace(APOSTROPHES, "").normalize("NFKD").replace(/[\p{M}\p{Cf}]/gu, "").toLowerCase();
  const words = [...plain].map((letter) => PLAIN[letter] ?? letter).join("").split(BETWEEN_WORDS).filter(Boolean);
  return { text: text.trim(), words, joined: words.join(""), sorted: [...words].sort().join(" ") };
}

// From the best fit to the worst. The first two mean that the query is the whole name.
const FITS = [
  (query, name) => name.text === query.text,
  (query, name) => query.joined && (name.joined === query.joined || name.sorted === query.sorted),
  (query, name) => query.joined ? name.joined.includes(query.joined) : name.text.includes(query.text),
  (query, name, more) => query.joined && query.words.every((word) => name.joined.includes(word) || more?.joined.includes(word)),
];
const EXACT_FITS = 2;
const fitOf = (query, { key, more }) => FITS.findIndex((fits) => fits(query, key, more));

// The items that fit, the best first, and how many of those have just that name.
function search(items, text) {
  const query = keyOf(text);
  const found = items.map((item) => ({ item, fit: fitOf(query, item) })).filter(({ fit }) => fit >= 0);
  found.sort((one, other) => one.fit - other.fit);
  const exact = found.filter(({ fit }) => fit < EXACT_FITS && fit === found[0].fit).length;
  return { found: found.map(({ item }) => item), exact };
}

// The ticks that a bookmark's label stands for now, and what its reader must be told.
function ticksFor(label, ticks) {
  const among = (text, nameOf) => [(name) => name, loosely]
    .map((spelt) => ticks.filter((tick) => spelt(nameOf(tick)) === spelt(text)))
    .find((found) => found.length);
  const same = among(label, (tick) => tick.label);
  if (same) return { ticks: same };
  const [, whole, section] = label.match(/^(.*) \(section (.*)\)$/s) ?? [];
  const split = among(label, (tick) => tick.name), others = whole && among(whole, (tick) => tick.name);
  const choice = (found) => found.length > 1 ? `All ${found.length} are shown; untick those that are not yours.` : "It is shown.";
  if (split) return { ticks: split, warning: `${split[0].name} now has ${split.length > 1 ? "sections" : "one section"}. ${choice(split)}` };
  if (!others) return { ticks: [], warning: `No longer in the timetable: ${label}.` };
  const { name } = others[0];
  if (others[0].label === name) return { ticks: others, warning: `${name} no longer has sections. Its one class is shown.` };
  return { ticks: others, warning: `${name} has no section ${section} now, but ${others.length > 1 ? "others" : "another"}. ${choice(others)}` };
}
