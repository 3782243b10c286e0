
// Joins the controls, the map and the panel.

const byId = (id) => document.getElementById(id);
const district = new District(JSON.parse(byId("data").textContent));
const describing = byId("map").dataset.describing;
const siteMap = new SiteMap(byId("map"), district, (row) => row !== null && select(row, false));

function select(row, travel) {
  byId("site").replaceChildren(...(district.squares ? describeSquare(district, row) : describeSite(district, row, describing)));
  byId("matches").hidden = true;
  siteMap.show(row, travel);
}

const flags = new Set(district.columns.get("flags")?.labels.flatMap((label) => label.split(";").filter(Boolean)));
const themes = [...district.themes, ...[...flags].sort().map((flag) => ({ column: `flag ${flag}`, title: `Flag: ${flag}`, flag }))];

function colourBy(column) {
  byId("theme").value = column;
  const classes = district.classify(themes.find((theme) => theme.column === column));
  const entry = (one) => {
    const swatch = element("i", { className: "swatch" });
    swatch.style.background = one.colour;
    const count = element("span", { className: "number" }, one.rows.length.toLocaleString("en-NZ") + (district.squares ? " squares" : ""));
    const button = element("button", { type: "button" }, swatch, one.label, count);
    button.setAttribute("aria-pressed", "true");
    button.onclick = () => {
      one.shown = !one.shown;
      button.setAttribute("aria-pressed", one.shown);
      siteMap.colour(classes);
    };
    return button;
  };
  byId("legend").replaceChildren(...classes.map(entry));
  siteMap.colour(classes);
}

function offerMatches() {
  const query = byId("search").value;
  const rows = query.trim() ? district.search(query, 8) : [];
  const offer = (row) =>
    element("button", { type: "button", onclick: () => select(row, true) },
      district.text("site_id", row), " ", element("span", { className: "name" }, district.text(describing, row)));
  byId("matches").replaceChildren(...(rows.length > 0 ? rows.map(offer) : [element("p", { className: "note" }, "No site matches.")]));
  byId("matches").hidden = !query.trim();
  return rows;
}

byId("theme").append(...themes.map((theme) => new Option(theme.title, theme.column)));
byId("theme").onchange = (event) => colourBy(event.target.value);
byId("search").oninput = offerMatches;
byId("search-form").onsubmit = (event) => {
  event.preventDefault();
  const rows = offerMatches();
  if (rows.length === 0) return;
  select(rows[0], true);
  // Sites that share an id stay on offer.
  byId("matches").hidden = rows.length < 2 || district.text("site_id", rows[0]) !== district.text("site_id", rows[1]);
};
document.addEventListener("click", ({ target }) => {
  const { theme, row } = target.dataset ?? {};
  if (!target.closest("#search-form")) byId("matches").hidden = true;
  if (theme === undefined && row === undefined) return;
  theme === undefined ? select(Number(row), true) : colourBy(theme);
  byId("where").scrollIntoView();
});
colourBy(themes[0].column);
document.body.dataset.ready = Math.round(performance.now());
