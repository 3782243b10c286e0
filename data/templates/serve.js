// Under a site's answer: its statement and working, and the what-if. The address's fragment holds all that is supposed,
// so the link can be shared. Everything goes into the page as text, never as markup.
/* global MAPPED_DATA -- the server declares it: the data_id of the district that this page was made from */

const SUPPOSED = ["set", "remove", "clear", "plant"];
const QUICK_INPUTS = ["height", "importance_level", "soil_class"];

const labelled = (words, field) => element("label", {}, element("span", {}, words), field);
const neighbourWords = ({ distance, direction, height }) => `${distance} m ${direction}, ${height === null ? "height unknown" : `${height.toFixed(1)} m high`}`;

/** Text that is selected by one click, with a button that copies it. */
function copyable(id, text) {
  const box = element("code", { id, tabIndex: 0 }, text);
  const copy = button("Copy", async () => {
    getSelection().selectAllChildren(box);
    const copied = await navigator.clipboard?.writeText(text).then(() => true, () => false);
    copy.textContent = copied || document.execCommand("copy") ? "Copied" : "Selected";
  });
  return element("div", { className: "copyable" }, box, copy);
}

class WhatIf {
  constructor(page) {
    Object.assign(this, { page, site: null, answer: null, asked: 0, inputs: new Map(), fields: new Map() });
    this.overlay = new WhatIfMap(page, (building) => this.toggle("remove", building.at.join()), (kind, corners) => this.toggle(kind, corners));
    this.links = element("p", { className: "papers" });
    this.note = element("div", { id: "serve-note", role: "status" });
    this.controls = element("div", {});
    this.changes = element("ul", { id: "what-if-changes" });
    this.outcome = element("div", { id: "what-if-outcome" });
    this.outcome.setAttribute("aria-live", "polite");
    this.box = element("details", { id: "what-if", ontoggle: () => this.draw() }, element("summary", {}, "What if…"), this.controls, this.changes, this.outcome);
    page.below.append((this.panel = element("div", { id: "served", hidden: true }, this.note, this.links, this.box)));
    page.on("site", (site) => this.choose(site));
    page.on("clear", () => this.choose(null));
  }

  supposed() {
    return SUPPOSED.flatMap((key) => this.page.state.getAll(key).map((value) => [key, value]));
  }

  /** The parameters that name the site. Its position tells it from others with the same id. */
  naming(withPosition) {
    const { id, longitude, latitude } = this.site;
    const position = `${longitude},${latitude}`;
    if (id === null) return [["at", position]];
    return [["id", id], ...(withPosition && Number.isFinite(longitude) ? [["near", position]] : [])];
  }

  papers(pairs, prefix, statement, working) {
    const query = queryText([...this.naming(this.answer?.shares_id), ...pairs]);
    const link = (id, path, words) => element("a", { id: prefix + id, href: `${path}?${query}`, target: "_blank" }, words);
    return [link("statement", "statement.pdf", statement), link("working", "site", working)];
  }

  choose(site) {
    Object.assign(this, { site, answer: null });
    this.panel.hidden = !site;
    this.overlay.stop();
    this.asked++;
    this.draw();
    if (!site) return;
    for (const box of [this.note, this.changes, this.outcome]) box.replaceChildren();
    this.showLinks();
    this.box.open ||= this.supposed().length > 0;
    this.update();
  }

  showLinks() {
    const at = this.site.clicked;
    const point = at ? [button("Answer for the very point clicked", () => this.page.choose({ at }, { travel: false }), { id: "at-the-point" })] : [];
    this.links.replaceChildren(...this.papers([], "", "Statement (PDF)", "Full working"), ...point);
  }

  toggle(key, value) {
    const values = this.page.state.getAll(key);
    this.page.state.set(key, values.includes(value) ? values.filter((one) => one !== value) : [...values, value]);
    this.update();
  }

  /** `values` are pairs of an input and its value, which is empty for "as it is". */
  setInputs(values) {
    const others = this.page.state.getAll("set").filter((one) => !values.some(([name]) => one.startsWith(`${name}=`)));
    this.page.state.set("set", [...others, ...values.filter(([, value]) => value.trim()).map(([name, value]) => `${name}=${value.trim()}`)]);
    this.update();
  }

  async update() {
    const turn = ++this.asked;
    // An earlier comparison must not stand beside what is now supposed.
    this.outcome.className = "working";
    this.outcome.inert = true;
    let [answer, fault] = [null, null];
    try {
      if (this.inputs.size === 0) this.makeControls((await fetchFromApi("inputs")).inputs);
      answer = await fetchFromApi("what-if", [...this.naming(true), ...this.supposed()]);
    } catch (error) {
      fault = error.message;
    }
    if (turn !== this.asked) return;
    const isFirst = answer && !this.answer;
    this.answer = answer ?? this.answer;
    this.outcome.className = "";
    this.outcome.inert = false;
    this.outcome.replaceChildren(...(fault ? [element("p", { id: "what-if-fault", className: "caution failed", role: "alert" }, fault)] : this.comparison()));
    this.showControls();
    this.draw();
    // Otherwise the zone as it is would be all that stood in view beside what is supposed.
    this.outcome.querySelector("#what-if-fault, #before-and-after")?.scrollIntoView({ block: "nearest" });
    if (isFirst && answer.shares_id) this.showLinks();
    if (answer) this.showPresent(answer);
    else if (!this.answer) this.warn(["This answer is from the map, and the server has not confirmed it.", fault]);
  }

  /** The page's own values may be of an earlier time, or lack some columns, so the server's take their place. */
  showPresent({ site, label, result_outdated: isOutdated, data_id: data }) {
    const isOlder = data !== MAPPED_DATA;
    const hasMoved = this.page.showSite(site, label, isOutdated || isOlder);
    if (hasMoved) this.showLinks();
    this.warn([
      hasMoved ? "This site is no longer where the map had it. Check that the place now marked is the one that you want." : "",
      isOutdated || isOlder ? "The data may have changed since this map was drawn. This answer is from the present data, and the map's colours may differ." : "",
      isOlder && !isOutdated ? "Reload the page for the latest map." : "",
    ]);
  }

  warn(sentences) {
    const words = sentences.filter(Boolean).join(" ");
    if (words !== this.note.textContent) this.note.replaceChildren(...(words ? [element("p", { className: "caution lowers" }, words)] : []));
  }

  fieldFor({ name, choices, allowed }) {
    const options = name === "importance_level" ? ["1", "2", "3", "4"] : choices;
    if (options.length === 0) return element("input", { type: "text", inputMode: "decimal", autocomplete: "off", placeholder: allowed });
    return element("select", {}, new Option("As it is", ""), ...options.map((choice) => new Option(choice)));
  }

  makeControls(inputs) {
    this.inputs = new Map(inputs.map((input) => [input.name, input]));
    const form = (id, act, ...children) => element("form", { id, onsubmit: (event) => (event.preventDefault(), act()) }, ...children);
    const takeQuick = () => this.setInputs([...this.fields].map(([name, field]) => [name, field.value]));
    const quick = QUICK_INPUTS.map((name) => {
      const input = this.inputs.get(name);
      this.fields.set(name, Object.assign(this.fieldFor(input), { id: `what-if-${name}`, onchange: takeQuick }));
      return labelled(input.title + (input.unit ? `, ${input.unit}` : ""), this.fields.get(name));
    });

    const group = (label, list) => element("optgroup", { label }, ...list.map((input) => new Option(input.title, input.name)));
    const others = inputs.filter((input) => !QUICK_INPUTS.includes(input.name));
    const which = element("select", { id: "what-if-input" }, group("Multipliers", others.filter((one) => one.by_direction)), group("Other inputs", others.filter((one) => !one.by_direction)));
    let value = element("input");
    const valueLabel = labelled("Value", value);
    which.onchange = () => value.replaceWith((value = Object.assign(this.fieldFor(this.inputs.get(which.value)), { id: "what-if-value", title: this.inputs.get(which.value).meaning })));
    which.onchange();

    this.neighbour = element("select", { id: "what-if-neighbour" });
    this.neighbours = form("what-if-neighbours", () => this.toggle("remove", this.neighbour.value),
      labelled("A neighbour, or click one on the map", this.neighbour), element("button", {}, "Take away"));
    this.trees = element("div", { className: "trees" }, element("span", {}, "Draw on the map"),
      button("Trees to go", () => this.overlay.start("clear"), { id: "draw-clear" }),
      button("Trees to come", () => this.overlay.start("plant"), { id: "draw-plant" }));
    this.controls.replaceChildren(
      form("what-if-quick", takeQuick, ...quick),
      form("what-if-other", () => this.setInputs([[which.value, value.value]]), labelled("A multiplier or other input", which), valueLabel, element("button", {}, "Set")),
      this.neighbours, this.trees,
    );
  }

  showControls() {
    const { state } = this.page;
    const neighbours = this.answer?.neighbours ?? [];
    for (const [name, field] of this.fields) {
      field.value = state.getAll("set").findLast((one) => one.startsWith(`${name}=`))?.slice(name.length + 1) ?? "";
    }
    if (this.inputs.size > 0) {
      const standing = neighbours.filter((one) => !state.getAll("remove").includes(one.at.join()));
      const group = (label, list) => (list.length ? [element("optgroup", { label }, ...list.map((one) => new Option(neighbourWords(one), one.at.join())))] : []);
      this.neighbour.replaceChildren(...group("Those that shield the site", standing.filter((one) => one.role === "counts")), ...group("Others", standing.filter((one) => one.role !== "counts")));
      this.neighbours.hidden = standing.length === 0;
      this.trees.hidden = !this.answer?.has_land_cover;
    }
    const wordsOf = (key, value) => {
      if (key in AREA_KINDS) return `${AREA_KINDS[key].noun}, ${Math.floor(value.split(",").length / 2)} corners`;
      if (key === "set") {
        return value.replace(/^([^=]*)=(.*)/, (_, name, given) => {
          const { title = name, unit = "" } = this.inputs.get(name) ?? {};
          return `${title}: ${given} ${Number.isFinite(Number(given)) ? unit : ""}`.trim();
        });
      }
      const building = neighbours.find((one) => one.at.join() === value);
      return `Without the building ${building ? neighbourWords(building) : `at ${value}`}`;
    };
    this.changes.replaceChildren(...this.supposed().map(([key, value]) => {
      const undo = button("×", () => (this.box.firstChild.focus(), this.toggle(key, value)), { title: "Undo" });
      undo.setAttribute("aria-label", `Undo: ${wordsOf(key, value)}`);
      return element("li", {}, wordsOf(key, value), undo);
    }));
  }

  draw() {
    const isShown = this.site && this.box.open;
    const areas = this.supposed().filter(([key]) => isShown && key in AREA_KINDS);
    this.overlay.show((isShown && this.answer?.neighbours) || [], this.page.state.getAll("remove"), areas);
  }

  comparison() {
    const { rows, what_if: supposed, cautions, determine } = this.answer;
    if (supposed.length === 0) return [element("p", { className: "note" }, "Change something, to see the site before and after. Nothing is saved.")];
    const table = (id, list) => {
      const cell = (text, unit) => element("td", {}, text === "" ? "–" : `${text}\u00a0${unit}`.trim());
      const line = ({ column, title, unit, before, after, changed }) => {
        const row = element("tr", { className: changed ? "changed" : "" }, element("th", { scope: "row" }, title), cell(before, unit), cell(after, unit));
        row.dataset.column = column;
        return row;
      };
      const head = element("tr", {}, element("td"), ...["As it is", "What if"].map((words) => element("th", { scope: "col" }, words)));
      return element("table", { id, className: "compared" }, element("thead", {}, head), element("tbody", {}, ...list.map(line)));
    };
    const folded = (words, list) => (list.length ? [element("details", {}, element("summary", {}, `${words} (${list.length})`), table("", list))] : []);
    const isShown = (row, place) => row.main && (row.changed || place < 2);
    return [
      table("before-and-after", rows.filter(isShown)),
      ...(rows.some((row) => row.changed) ? [] : [element("p", { className: "note" }, "That changes none of this site's values.")]),
      ...cautions.map((words) => element("p", { className: "caution lowers" }, words)),
      ...folded("Steps that changed", rows.filter((row) => !row.main)),
      ...folded("Unchanged", rows.filter((row, place) => row.main && !isShown(row, place))),
      element("p", { className: "papers" }, ...this.papers(this.supposed(), "what-if-", "What-if statement (PDF)", "Its working")),
      element("p", { className: "note" }, "A link to this what-if"),
      copyable("what-if-link", location.href),
      ...(determine ? [element("p", { className: "note" }, "If an engineer confirms it, this records it, from the job's folder"), copyable("what-if-command", determine)] : []),
    ];
  }
}

new WhatIf(districtPage);
