// Drawing meetings by the clock, as grids.py lays them out for the workbook.
const FINE_GRID = 14; // bands of time, above which their labels are set small
const clock = (minutes) => [Math.floor(minutes / 60), minutes % 60].map((n) => `${n}`.padStart(2, "0")).join(":");
const spanText = ([start, end]) => `${clock(start)}–${clock(end)}`;
const isWithin = ([start, end], [from, to]) => from <= start && end <= to;
const facts = (...all) => all.filter(Boolean).join(" · ");

// Names enter the page only through textContent, so none can become markup.
function add(parent, tag, text = "", className = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  if (className) element.className = className;
  return element;
}

// A class is an event, or several that are cross-listed. It stands under each of those names.
function addClass(parent, events, { withTime, withRoom }) {
  const others = (events[0].listed ?? []).map((number) => data.events[number]).filter((event) => !events.includes(event));
  const teachers = [...new Set(events.map((event) => event.teachers).filter(Boolean))].join("; ");
  events.forEach((event, place) => {
    const isLast = place === events.length - 1, { room } = event;
    const box = add(parent, "div", event.name, "event");
    box.classList.toggle("changed", events.some(({ change }) => change));
    box.classList.toggle("continued", place > 0);
    if (event.title && event.title !== events[place + 1]?.title) add(box, "span", event.title, "title");
    const lines = [
      facts(event.section && `section ${event.section}`, event.groups, isLast && event.weeks),
      isLast && others.length && `also ${others.map(labelOf).join("; ")}`,
      isLast && facts(withTime && spanText(event.span), withRoom && room, teachers),
    ];
    for (const line of lines.filter(Boolean)) add(box, "small", line);
    if (event.change && event.change !== events[place + 1]?.change) add(box, "small", event.change, "change");
    const days = event.days.map((day) => data.days[day]).join(" ");
    box.title = facts(labelOf(event), event.title, `${days} ${spanText(event.span)}`, room, event.teachers);
  });
}

// For each day, its classes in the order of the clock.
function classesByDay(events) {
  const classes = [...groupBy(events, (event) => event.listed?.[0] ?? event).values()];
  classes.sort(([one], [other]) => one.span[0] - other.span[0] || one.span[1] - other.span[1] || inOrder(one.name, other.name));
  return data.days.map((_, day) => classes.filter(([event]) => event.days.includes(day)));
}

// In words, since a list or a stack of blocks does not show that two of them overlap.
function clashesOf(events) {
  const days = new Map(), weeksOf = (event) => BigInt(event.weekBits ?? -1);
  classesByDay(events).forEach((classes, day) => classes.forEach(([one], place) => {
    for (const [other] of classes.slice(place + 1)) {
      if (other.span[0] >= one.span[1] || !(weeksOf(one) & weeksOf(other))) continue;
      const pair = `${labelOf(one)} and ${labelOf(other)}`;
      days.set(pair, new Set([...days.get(pair) ?? [], data.days[day]]));
    }
  }));
  return [...days].map(([pair, names]) => `${pair} overlap on ${[...names].join(", ")}.`);
}

// The labelled bands, and the steps into which they and the meetings cut the day.
function axisOf(events) {
  const spans = events.map((event) => event.span);
  const first = Math.min(...spans.map(([start]) => start)), last = Math.max(...spans.map(([, end]) => end));
  const bands = data.bands.filter(([start, end]) => !data.areHours || (first < end && start < last));
  const cuts = [...new Set([...bands, ...spans].flat())].sort((one, other) => one - other);
  const steps = cuts.slice(1).map((end, step) => {
    const span = [cuts[step], end], band = bands.find((band) => isWithin(span, band));
    return { span, band, minutes: end - span[0], isFirst: !band || band[0] === span[0] };
  });
  const stepsIn = ([start, end]) => cuts.indexOf(end) - cuts.indexOf(start);
  return { steps, stepsIn, isFine: !data.areHours && bands.length > FINE_GRID };
}

// One day's or one room's classes as blocks, side by side where they overlap.
function trackOf(classes, bands = []) {
  const blocks = [];
  let ends = [];
  for (const events of classes) {
    const { span } = events[0], last = blocks.at(-1);
    const hasRoom = `${last?.span}` === `${span}` && last.classes.length < data.mostAtOnce;
    if (hasRoom && bands.some((band) => isWithin(span, band))) {
      last.classes.push(events);
      continue;
    }
    if (ends.every((end) => end <= span[0])) ends = [];
    const lane = [...ends, 0].findIndex((end) => end <= span[0]);
    ends[lane] = span[1];
    blocks.push({ span, classes: [events], lane, ends });
  }
  const lanes = Math.max(1, ...blocks.map((block) => block.ends.length));
  for (const block of blocks) {
    [block.from, block.to] = [block.lane, block.lane + 1].map((lane) => Math.floor(lane * lanes / block.ends.length));
  }
  const at = (step, lane) => blocks.find(({ span, from, to }) => from <= lane && lane < to && isWithin(step.span, span));
  return { lanes, at };
}

// Adds the cell at that step and lane, unless a block that began earlier covers it.
function addCell(row, axis, track, day, step, lane, timeRunsDown) {
  const block = track.at(step, lane);
  if (!block) {
    const { classList } = add(row, "td");
    classList.toggle("more", lane > 0 && !track.at(step, lane - 1));
    classList.toggle("later", !step.isFirst);
    classList.toggle("closed", data.periods[day]?.every(([start, end]) => end <= step.span[0] || step.span[1] <= start) ?? false);
  } else if (block.span[0] === step.span[0] && block.from === lane) {
    const cell = add(row, "td", "", "block"), extent = [axis.stepsIn(block.span), block.to - block.from];
    [cell.rowSpan, cell.colSpan] = timeRunsDown ? extent : extent.reverse();
    const withTime = data.areHours || axis.isFine || `${block.span}` !== `${step.band}`;
    for (const events of block.classes) addClass(cell, events, { withTime, withRoom: timeRunsDown });
  }
}

function addTable(parent, kind, axis) {
  const table = add(parent, "table", "", axis.isFine ? `${kind} fine` : kind);
  const columns = add(table, "colgroup");
  add(columns, "col", "", "labels");
  return { columns, header: add(add(table, "thead"), "tr"), body: add(table, "tbody") };
}

function drawWeek(parent, events) {
  const axis = axisOf(events), { columns, header, body } = addTable(parent, "week", axis);
  const tracks = classesByDay(events).map((classes) => trackOf(classes, data.bands));
  add(header, "th", "Time").scope = "col";
  const shares = tracks.map(({ lanes }) => 2 * lanes + 1), total = shares.reduce((sum, share) => sum + share);
  tracks.forEach(({ lanes }, day) => {
    Object.assign(add(header, "th", data.days[day]), { scope: "col", colSpan: lanes });
    for (let lane = 0; lane < lanes; lane++) add(columns, "col").style.width = `${90 * shares[day] / total / lanes}%`;
  });
  for (const step of axis.steps) {
    const row = add(body, "tr");
    row.style.setProperty("--hours", step.minutes / 60);
    if (!step.band) add(row, "td", "", "closed");
    else if (step.isFirst) Object.assign(add(row, "th", data.areHours ? clock(step.band[0]) : spanText(step.band)), { scope: "row", rowSpan: axis.stepsIn(step.band) });
    tracks.forEach((track, day) => {
      for (let lane = 0; lane < track.lanes; lane++) addCell(row, axis, track, day, step, lane, true);
    });
  }
}

// For a week too full for one grid: a table for each day, with a line for each room.
function drawDays(parent, events) {
  classesByDay(events).forEach((classes, day) => {
    if (!classes.length) return;
    const axis = axisOf(classes.flat()), { columns, header, body } = addTable(parent, "day", axis);
    const total = axis.steps.reduce((sum, { minutes }) => sum + minutes, 0);
    add(header, "th", data.days[day]).scope = "col";
    for (const { band, minutes, isFirst } of axis.steps) {
      add(columns, "col").style.width = `${92 * minutes / total}%`;
      if (!band) add(header, "td", "", "closed");
      else if (isFirst) {
        const label = axis.isFine || data.areHours ? clock(band[0]) : spanText(band);
        Object.assign(add(header, "th", label), { scope: "col", colSpan: axis.stepsIn(band) });
      }
    }
    const byRoom = groupBy(classes, ([event]) => event.room);
    for (const room of new Set([...data.rooms.filter((room) => byRoom.has(room)), ...byRoom.keys()])) {
      const track = trackOf(byRoom.get(room));
      for (let lane = 0; lane < track.lanes; lane++) {
        const row = add(body, "tr");
        if (!lane) Object.assign(add(row, "th", room), { scope: "row", rowSpan: track.lanes });
        for (const step of axis.steps) addCell(row, axis, track, day, step, lane, false);
      }
    }
  });
}

function drawGrids(parent, events) {
  const isCrowded = classesByDay(events).some((classes) => trackOf(classes).lanes > data.mostAtOnce);
  (isCrowded ? drawDays : drawWeek)(parent, events);
}

function drawAgenda(parent, events) {
  classesByDay(events).forEach((classes, day) => {
    if (!classes.length) return;
    const list = add(parent, "div", "", "agenda");
    add(list, "h3", data.days[day]);
    for (const named of classes) addClass(list, named, { withTime: true, withRoom: true });
  });
}
