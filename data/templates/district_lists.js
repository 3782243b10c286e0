// A list of sites to look at: whole, with filters, a page at a time, and as a file.

const LIST_PAGE = 20;

/** One cell of a CSV file. Text that a spreadsheet would take for a formula gets an apostrophe, as in a result. */
function csvCell(value) {
  const text = String(value ?? "");
  const safe = /^\s*[=+\-@]/.test(text) && !/^-?\d+(\.\d+)?$/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

const searchKey = (text) => text.normalize("NFD").replace(/[\u0300-\u036f'’]/g, "").toLowerCase();

class SiteList {
  /** `rows` are in the list's order, and may be fewer than its `total`. `onChoose` hears of a row. */
  constructor(box, table, { rows, total }, onChoose) {
    const part = (name) => box.querySelector(`[data-part=${name}]`);
    const name = box.dataset.list;
    const wind = table.head.australian ? "wind_class" : "wind_zone";
    Object.assign(this, { table, rows, total, onChoose, part, name, wind, first: 0, body: box.querySelector("tbody") });
    this.classes = table.head.fields[wind].classes;
    this.addChoices(part("topic"), ` ${name} topics`, (a, b) => b[1] - a[1]);
    const rank = ([zone]) => this.classes.findIndex((one) => one.name === zone);
    this.addChoices(part("zone"), wind, (a, b) => rank(b) - rank(a));
    for (const filter of ["topic", "zone", "text"]) part(filter).addEventListener("input", () => this.filter());
    part("previous").onclick = () => this.turnTo(this.first - LIST_PAGE);
    part("next").onclick = () => this.turnTo(this.first + LIST_PAGE);
    part("download").onclick = () => this.download();
    this.body.addEventListener("keydown", (event) => this.onKey(event));
    this.filter();
  }

  /** Offers each value that a column has on the list, with its count. */
  addChoices(select, name, order) {
    const column = this.table.columns.get(name);
    const byCode = new Uint32Array(column?.labels.length ?? 0);
    for (const row of column ? this.rows : []) byCode[column.code(row)]++;
    const counts = new Map();
    byCode.forEach((count, code) => {
      for (const value of count > 0 ? column.labels[code].split(";").filter(Boolean) : []) counts.set(value, (counts.get(value) ?? 0) + count);
    });
    select.append(...[...counts].sort(order).map(([value, count]) => new Option(`${value} (${counted(count)})`, value)));
  }

  filter() {
    const { table, rows } = this;
    const [topic, zone] = [this.part("topic").value, this.part("zone").value];
    const words = searchKey(this.part("text").value).split(/[\s,]+/).filter(Boolean);
    const passes = (row) => {
      if (topic && !table.text(` ${this.name} topics`, row).split(";").includes(topic)) return false;
      if (zone && table.text(this.wind, row) !== zone) return false;
      const own = words.length > 0 ? searchKey(`${table.label(row)} ${table.text("site_id", row)}`) : "";
      return words.every((word) => own.includes(word));
    };
    this.places = [...rows.keys()].filter((place) => passes(rows[place]));
    this.part("download").textContent = `Download ${counted(this.places.length)} as CSV`;
    this.turnTo(0);
  }

  line(place, isFirst) {
    const row = this.rows[place];
    const text = (name) => this.table.text(name, row);
    const known = this.classes.find((one) => one.name === text(this.wind));
    // One row takes the Tab key, and the arrows move among them.
    const button = element("button", { type: "button", className: "link", tabIndex: isFirst ? 0 : -1, onclick: () => this.onChoose(row) }, this.table.label(row));
    return element("tr", {},
      element("td", { className: "number name" }, counted(place + 1)),
      element("th", { scope: "row" }, button),
      element("td", { className: "zone" }, ...(known ? [swatch(known.colour)] : []), text(this.wind)),
      element("td", { className: "number speed" }, text("vsit_max")),
      element("td", { className: "soil" }, text("soil_class")),
      element("td", { className: "reasons" }, text(` ${this.name}`)));
  }

  turnTo(first) {
    const count = this.places.length;
    if (first < 0 || (first > 0 && first >= count)) return;
    this.first = first;
    const last = Math.min(count, first + LIST_PAGE);
    this.body.replaceChildren(...this.places.slice(first, last).map((place, i) => this.line(place, i === 0)));
    const range = count === 0 ? "None passes the filters" : `${counted(first + 1)} to ${counted(last)} of ${counted(count)}`;
    const cut = this.rows.length < this.total ? `. The page holds the first ${counted(this.rows.length)} of ${counted(this.total)}; sitehazard report --list gives all` : "";
    this.part("range").textContent = range + cut;
    // They stay in the order of Tab, so that the focus is not lost at either end.
    this.part("previous").setAttribute("aria-disabled", first === 0);
    this.part("next").setAttribute("aria-disabled", last === count);
  }

  onKey(event) {
    const here = this.first + event.target.closest("tr").sectionRowIndex;
    const last = this.places.length - 1;
    const wanted = { ArrowDown: here + 1, ArrowUp: here - 1, PageDown: here + LIST_PAGE, PageUp: here - LIST_PAGE, Home: 0, End: last }[event.key];
    if (wanted === undefined) return;
    event.preventDefault();
    const place = Math.max(0, Math.min(last, wanted));
    if (place < this.first || place >= this.first + LIST_PAGE) this.turnTo(place - (place % LIST_PAGE));
    const buttons = [...this.body.querySelectorAll("button")];
    buttons.forEach((button, i) => (button.tabIndex = i === place - this.first ? 0 : -1));
    buttons[place - this.first].focus();
  }

  /** Those that pass the filters, under the column names of `report --list`. */
  csv() {
    const carried = ["wind_zone", "wind_class", "vsit_max", "soil_class", "status", "flags"].filter((name) => this.table.columns.has(name));
    const lines = this.places.map((place) => {
      const row = this.rows[place];
      const text = (name) => this.table.text(name, row);
      const [latitude, longitude] = this.table.positions[row] ?? [];
      const position = latitude === undefined ? ["", ""] : [longitude > 180 ? longitude - 360 : longitude, latitude].map((one) => one.toFixed(6));
      return [this.name, place + 1, text("site_id"), this.table.label(row), text(` ${this.name} topics`), text(` ${this.name}`), ...position, ...carried.map(text)];
    });
    const header = ["list", "rank", "site_id", "label", "topics", "reasons", "longitude", "latitude", ...carried];
    return `\ufeff${[header, ...lines].map((cells) => `${cells.map(csvCell).join(",")}\r\n`).join("")}`; // the mark tells Excel that it is UTF-8
  }

  download() {
    const href = URL.createObjectURL(new Blob([this.csv()], { type: "text/csv" }));
    element("a", { href, download: this.name === "data" ? "need-better-data.csv" : "need-an-engineer.csv" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }
}
