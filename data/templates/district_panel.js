// One site's answer. Everything goes into the page as text, never as markup.

const DIRECTIONS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];
const BY_DIRECTION = [["tc", "TC", ""], ["md", "M", "d"], ["mz", "M", "z"], ["ms", "M", "s"], ["mt", "M", "t"], ["vsit", "V", "sit"]];
const METHODS = ["table_zone", "speed_zone"];
/** What a caller asks for after the wind, in the order shown. */
const ANSWERS = [
  ["eq_zone", "Earthquake zone"], ["soil_class", "Soil class"], ["exposure_zone", "Exposure zone"],
  ["corrosivity", "Corrosivity"], ["climate_zone", "Climate zone"], ["snow_region", "Snow region"],
];

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function swatch(colour) {
  const made = element("i", { className: "swatch" });
  made.style.background = colour;
  return made;
}

const shellWord = (text) => (/^[\w./:=-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);
const placeWords = ({ longitude, latitude }) => (latitude === null ? "No position" : `${longitude.toFixed(6)}, ${latitude.toFixed(6)}`);

/** The elements that describe one site. */
class SitePanel {
  constructor(head, site) {
    const australian = site.latitude === null || site.text(" australian") === "" ? head.australian : site.text(" australian") === "true";
    Object.assign(this, { head, site, text: site.text, wind: australian ? ["wind_class", "Wind class"] : ["wind_zone", "Wind zone"] });
  }

  title(name) {
    return this.head.fields[name]?.title ?? name;
  }

  table(names, titleOf = (name) => this.title(name)) {
    const rows = names.filter((name) => this.text(name) !== "").map((name) => {
      const { unit = "", meaning = "" } = this.head.fields[name] ?? {};
      return element("tr", { title: meaning }, element("th", { scope: "row" }, titleOf(name)), element("td", {}, `${this.text(name)} ${unit}`.trim()));
    });
    return rows.length > 0 ? [element("table", { className: "values" }, ...rows)] : [];
  }

  /** The zones and classes. The wind comes first, and is shown even if there is none. */
  zones() {
    const others = ANSWERS.filter(([name]) => this.text(name) !== "");
    const tiles = [...(this.site.names.includes(this.wind[0]) ? [this.wind] : []), ...others].map(([name, title]) => {
      const value = this.text(name);
      const known = this.head.fields[name]?.classes?.find((one) => one.name === value);
      const isWind = name === this.wind[0];
      const gloss = isWind ? "" : (known?.label.split(": ")[1] ?? "");
      const shown = element("dd", {}, ...(isWind && known ? [swatch(known.colour)] : []), value || "No result", ...(gloss ? [element("small", {}, gloss)] : []));
      return element("div", { className: isWind ? "wind" : "" }, element("dt", {}, title), shown);
    });
    return element("dl", { className: "answer" }, ...tiles);
  }

  /** "mt=1.2 (was 1.05);wind_zone=High (was Medium)" in words. */
  replaced() {
    return this.text("overridden").split(";").filter(Boolean).map((item) => item.replace(/^(\w+)=/, (_, name) => `${this.title(name)}: `));
  }

  /** " (was 1 to 1.05)": what an input replaced. A multiplier replaces one value in each direction. */
  was(name) {
    const pattern = new RegExp(`(?:^|;)${name.replace(/\W/g, "")}(?:_[ns]?[ew]?)?=[^;]*? \\(was ([^;]*)\\)`, "g");
    const values = [...new Set([...this.text("overridden").matchAll(pattern)].map((match) => match[1]))].sort((a, b) => a - b);
    if (values.length === 0) return "";
    return ` (was ${values[0]}${values.length > 1 ? ` to ${values.at(-1)}` : ""})`;
  }

  determinations() {
    const reference = this.text("determination");
    if (!reference) return [];
    const known = this.head.determinations.filter((one) => one.reference === reference);
    // A reference that several records share does not tell which of them is this site's.
    const records = this.site.determinations ?? (known.length === 1 ? known : [{ reference, gives: "" }]);
    return records.map(({ reference: own, by, gives, note }) => {
      const inputs = gives.split("; ").filter(Boolean).map((item) => item.split("="));
      const values = inputs.map(([name, value]) => `${this.title(name)}: ${value}${this.was(name)}`);
      return element("div", { className: "caution determined" },
        element("b", {}, `An engineer's determination applies: ${own}`), by ? `, ${by}. ` : ". ",
        [...(values.length > 0 ? values : this.replaced()), note].filter(Boolean).join(". "));
    });
  }

  /** As MappedHazard::words() has it. */
  mapWords({ match, kind, share }) {
    if (["", "unmatched"].includes(this.text(match))) return this.text(match) ? "Not mapped here" : "Not known";
    const part = this.text(share) === "" ? 1 : Number(this.text(share));
    if (part >= 1) return this.text(kind) || "Mapped here";
    const percent = part < 0.01 ? "under 1" : part > 0.99 ? "over 99" : Math.round(100 * part);
    return this.text(kind) ? `${this.text(kind)}. The map covers ${percent} % of the parcel` : `Mapped on ${percent} % of the parcel`;
  }

  hazardMaps() {
    const rows = this.head.maps.map((map) => {
      const isMapped = !["", "unmatched"].includes(this.text(map.match));
      return element("tr", { className: isMapped ? "mapped" : "" }, element("th", { scope: "row" }, map.title), element("td", {}, this.mapWords(map)));
    });
    const ground = this.head.goodGround[this.text("good_ground")];
    return [
      ...(rows.length > 0 ? [element("table", { className: "values hazard-maps" }, ...rows)] : []),
      ...(ground ? [element("p", { className: this.text("good_ground") === "no" ? "caution lowers" : "why" }, ground)] : []),
    ];
  }

  /** What the column `doubts` says of a flag: "Wind zone could be Medium, not High." */
  doubtOf(code) {
    const own = this.text("doubts").split(";").find((item) => item.startsWith(`${code}: `)) ?? "";
    return [...own.matchAll(/(\w+)=(.+?) \(or (.+?)\)/g)].map(([, name, value, other]) => {
      const unit = this.head.fields[name]?.unit;
      return ` ${this.title(name)} could be ${other}${unit ? ` ${unit}` : ""}, not ${value}.`;
    }).join("");
  }

  cautions() {
    const { text } = this;
    const caution = (style, lead, words) => element("p", { className: `caution ${style}` }, element("b", {}, `${lead}. `), words);
    if (text("status") === "failed") return [caution("failed", "Nothing could be worked out", text("message") || text(" data"))];
    const sheltered = text("zone_unshielded") !== "" && text("zone_unshielded") !== (text("speed_zone") || text("wind_zone"));
    const order = this.head.fields.wind_zone.classes.map((one) => one.name);
    const restsOnShelter = sheltered && order.indexOf(text("zone_unshielded")) > order.indexOf(text("speed_zone") || text("wind_zone"));
    const flags = text("flags").split(";").filter((code) => code && code !== "not_good_ground")
      .map((code) => ({ code, words: `${code.replaceAll("_", " ")}.`, leaning: "Note", weight: 4, ...this.head.flags[code] }))
      .sort((a, b) => b.weight - a.weight);
    const isReason = ({ words }) => text(" engineer").includes(words);
    const reasons = text(" engineer") + flags.filter(isReason).map(({ code }) => this.doubtOf(code)).join("");
    return [
      ...(reasons ? [caution("lowers", "Needs an engineer", reasons)] : []),
      ...flags.filter((flag) => !isReason(flag)).map(({ code, leans, leaning, words }) => caution(["safe", "note"].includes(leans) ? "" : "lowers", leaning, words + this.doubtOf(code))),
      ...(text("status") === "partial" && !text("flags") ? [caution("lowers", "Data was missing", "A safe assumption stands in, or a result is empty.")] : []),
      ...(restsOnShelter ? [caution("", "The calculated zone rests on shielding", `Without it, the zone is ${text("zone_unshielded")}.`)] : []),
    ];
  }

  answer() {
    const { site } = this;
    const heading = site.id === null ? "A point on the map" : site.label === site.id ? `Site ${site.id}` : site.label;
    const under = site.id === null || site.label === site.id ? placeWords(site) : `Site ${site.id}`;
    const height = this.text("height") ? ` · for a roof ${Number(this.text("height"))} m high` : "";
    return [
      element("h2", {}, heading),
      element("p", { className: "note" }, under + height),
      this.zones(),
      ...this.determinations(),
      ...this.hazardMaps(),
      ...(this.text(" why") ? [element("p", { className: "why" }, this.text(" why"))] : []),
      ...this.cautions(),
    ];
  }

  directions() {
    const cell = (tag, direction, text) => element(tag, { className: direction === this.text("vsit_dir") ? "number governs" : "number" }, text);
    const rows = BY_DIRECTION.map(([name, symbol, sub]) => {
      const cells = DIRECTIONS.map((direction) => cell("td", direction, this.text(`${name}_${direction.toLowerCase()}`)));
      return element("tr", { className: name === "vsit" ? "outcome" : "" }, element("th", {}, symbol, element("sub", {}, sub)), ...cells);
    });
    const head = element("tr", {}, element("td"), ...DIRECTIONS.map((direction) => cell("th", direction, direction)));
    return element("div", { className: "scroll" }, element("table", { className: "directions" }, element("thead", {}, head), element("tbody", {}, ...rows)));
  }

  /** They repeat the run's --set, so that they give what the page shows. */
  commands() {
    const { job, set } = this.head;
    const start = ["sitehazard", "site", job.replace(/^-/, "./-") || "JOB", `--id=${this.site.id}`, ...set.flatMap((one) => ["--set", one])].map(shellWord).join(" ");
    return [["The one-page statement", "--pdf statement.pdf"], ["The full working", "--html site.html"]].flatMap(([title, ending]) => [
      element("p", { className: "note" }, title),
      element("code", { className: "command" }, `${start} ${ending}`),
    ]);
  }

  /** The rest. Those of its folds that are named in `open` start so. */
  details(open) {
    const { head, site } = this;
    const fold = (title, ...children) => element("details", { open: open.has(title) }, element("summary", {}, title), ...children);
    const hasMethods = METHODS.every((name) => this.text(name) !== "");
    const line = (tag, text) => element("tr", {}, ...METHODS.map((name) => element(tag, {}, text(name))));
    const shown = new Set([this.wind[0], ...ANSWERS.map(([name]) => name), ...(hasMethods ? METHODS : []), "zone_unshielded", "determination", "good_ground"]);
    head.maps.forEach(({ match, kind, share }) => [match, kind, share].forEach((name) => shown.add(name)));
    const kept = site.names.filter((name) => !head.fields[name] && !shown.has(name));
    return [
      ...(hasMethods ? [element("table", { className: "methods" }, line("th", (name) => this.title(name)), line("td", this.text))] : []),
      ...this.table([...head.panel.filter((name) => !shown.has(name)), ...kept]),
      ...(this.text("mz_n") ? [fold("Wind from each direction", this.directions())] : []),
      fold("Every column", element("p", { className: "note" }, placeWords(site)), ...this.table(site.names, (name) => name)),
      ...(head.served || head.otherSites || site.id === null ? [] : [fold("Commands for this site's reports", ...this.commands())]),
    ];
  }

  /** For a square of ground, in place of the answer. */
  square() {
    const titles = new Map(this.head.themes.map((theme) => [theme.column, theme.title]));
    return [
      element("h2", {}, this.site.id),
      element("p", { className: "note" }, "The most severe of their values"),
      ...this.table([...titles.keys()], (name) => titles.get(name)),
    ];
  }
}
