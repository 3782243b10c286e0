// Joins the search box, the map, the panel and the lists, and gives a server's script its hooks.

const byId = (id) => document.getElementById(id);

/** The fragment of the page's address, which says what it shows, so that a link or the Back button leads there. */
class PageState {
  get all() {
    return new URLSearchParams(location.hash.slice(1));
  }

  get(key) {
    return this.all.get(key);
  }

  getAll(key) {
    return this.all.getAll(key);
  }

  /** The value may be a list, or null for none. */
  set(key, value) {
    const { all } = this;
    all.delete(key);
    for (const one of [value ?? []].flat()) all.append(key, one);
    history.replaceState(null, "", `#${all}`);
  }

  /** Starts a new entry of the history, with these keys and the theme alone. */
  moveTo(keys) {
    const theme = this.get("theme");
    history.pushState(null, "", `#${new URLSearchParams({ ...keys, ...(theme ? { theme } : {}) })}`);
  }
}

class DistrictPage {
  constructor({ head, sites, squares, lists, buildings }) {
    Object.assign(this, { head, site: null, state: new PageState(), below: byId("below-answer"), handlers: { site: [], clear: [], click: [] }, turn: 0 });
    this.sites = new SiteTable(sites, head);
    this.squares = squares && new SiteTable(squares, head);
    this.siteMap = new SiteMap(byId("map"), this.squares || this.sites, buildings, (place) => this.pick(place));
    this.map = this.siteMap.map;
    this.hint = [...byId("site-answer").childNodes];
    const byLabel = head.served ? serverFinder : tableFinder(this.sites);
    const find = this.squares ? byLabel : withKeptColumns(byLabel, this.sites); // with squares it holds only some sites
    this.search = new SearchBox(byId("search-form"), find, (match) => this.choose(match), () => this.clear());
    for (const box of document.querySelectorAll("[data-list]")) {
      new SiteList(box, this.sites, lists[box.dataset.list], (row) => this.choose({ row }, { focus: true }));
    }
    this.addMapControls();
    document.addEventListener("click", (event) => this.onClick(event));
    document.addEventListener("keydown", (event) => {
      if (event.key !== "/" || event.ctrlKey || event.metaKey || event.target.matches("input, select, textarea")) return;
      event.preventDefault();
      this.search.input.focus();
      this.search.input.select();
    });
    window.addEventListener("hashchange", () => this.followAddress());
    // By then a server's script has had its turn to listen.
    document.addEventListener("DOMContentLoaded", () => {
      this.followAddress();
      document.body.dataset.ready = Math.round(performance.now());
      requestAnimationFrame(() => setTimeout(() => this.siteMap.names.draw()));
    });
  }

  on(event, handler) {
    this.handlers[event].push(handler);
  }

  /** Whether any handler kept the event for itself. */
  tell(event, detail) {
    return this.handlers[event].map((handler) => handler(detail)).includes(true);
  }

  addMapControls() {
    const { siteMap } = this;
    const codes = new Set(siteMap.table.columns.get("flags")?.labels.flatMap((label) => label.split(";").filter(Boolean)));
    const flags = [...codes].map((flag) => ({ column: `flag ${flag}`, title: this.head.flags[flag]?.topic ?? flag, flag }));
    this.themes = [...this.head.themes.filter((theme) => siteMap.table.columns.has(theme.column)), ...flags];
    const options = (themes) => themes.map((theme) => new Option(theme.title, theme.column));
    byId("theme").append(...options(this.themes.filter((theme) => !theme.flag)));
    if (flags.length > 0) byId("theme").append(element("optgroup", { label: "Cautions" }, ...options(flags)));
    byId("theme").onchange = ({ target }) => this.chooseTheme(target.value);
    byId("whole-district").onclick = () => siteMap.showAll();
    byId("see-through").onchange = ({ target }) => siteMap.sites.setOpacity(target.checked ? 0.5 : 1);
    if (siteMap.service) {
      siteMap.service.on("tileerror", () => (byId("tiles-failed").hidden = false));
      byId("tiles").onchange = ({ target }) => siteMap.showTiles(target.checked);
      byId("tiles").checked = byId("see-through").checked = true;
      siteMap.showTiles(true);
      siteMap.sites.setOpacity(0.5);
    }
  }

  chooseTheme(column) {
    this.colourBy(column);
    this.state.set("theme", this.theme === this.themes[0] ? null : column);
  }

  colourBy(column) {
    const theme = this.themes.find((one) => one.column === column) ?? this.themes[0];
    if (theme === this.theme) return;
    this.theme = theme;
    byId("theme").value = theme.column;
    const classes = this.siteMap.table.classify(theme);
    const entry = (one) => {
      const count = element("span", { className: "number" }, counted(one.rows.length, this.squares ? "square" : ""));
      const button = element("button", { type: "button", title: "Show or hide these on the map" }, swatch(one.colour), one.label, " ", count);
      button.setAttribute("aria-pressed", "true");
      button.onclick = () => {
        one.shown = !one.shown;
        button.setAttribute("aria-pressed", one.shown);
        this.siteMap.colour(classes);
      };
      return button;
    };
    byId("legend").replaceChildren(...classes.map(entry));
    this.siteMap.colour(classes);
  }

  /** Links within the page leave its address alone, since that holds the site. */
  onClick(event) {
    const link = event.target.closest("a[data-to], [data-theme]");
    if (!link) return;
    event.preventDefault();
    if (link.dataset.theme !== undefined) this.chooseTheme(link.dataset.theme);
    const target = byId(link.dataset.to ?? "map");
    if (target.tabIndex < 0) target.tabIndex = -1;
    target.focus({ preventScroll: true });
    (target.closest(".atlas") ?? target).scrollIntoView();
  }

  /** What is already shown is left alone, so that it is not read out again and keeps the focus. */
  draw(answer, details) {
    for (const [box, nodes] of [[byId("site-answer"), answer], [byId("site-details"), details]]) {
      const isShown = box.childNodes.length === nodes.length && nodes.every((node, i) => node.isEqualNode(box.childNodes[i]));
      if (!isShown) box.replaceChildren(...nodes);
    }
  }

  describe(site) {
    const open = new Set([...byId("site-details").querySelectorAll("details[open] > summary")].map((one) => one.textContent));
    const panel = new SitePanel(this.head, site);
    this.draw(panel.answer(), panel.details(open));
  }

  /** Shows what a server gave for the chosen site. In newer data its id may be another place's: then that is named and marked, and this gives true. */
  showSite(json, label, isNewer) {
    const site = siteFromJson(json, this.head, { id: this.site.id, label: isNewer ? label : this.site.label });
    const hasMoved = isNewer && Math.hypot(site.longitude - this.site.longitude, site.latitude - this.site.latitude) > 2e-5;
    this.describe(site);
    if (hasMoved && !this.site.isRemarked) {
      Object.assign(this.site, { isRemarked: true, clicked: undefined });
      this.search.reset(site.label);
      this.siteMap.show(site, true);
    }
    return hasMoved;
  }

  /** Leaves no site chosen, with these words in its place. */
  clear(words, { remember = true } = {}) {
    this.turn++;
    if (remember && (this.state.get("id") ?? this.state.get("at")) !== null) this.state.moveTo({});
    this.leave(words ? [element("p", { className: "caution" }, words)] : this.hint);
  }

  /** Takes all of the chosen site off the page, and shows these in its place. */
  leave(nodes) {
    this.site = null;
    this.draw(nodes, []);
    this.siteMap.show(null);
    this.tell("clear");
  }

  /** A site that the page holds, or that its server has. It throws an Error if there is no such one. */
  async lookUp({ row, id, label, near, at }) {
    if (row !== undefined) return this.sites.site(row);
    const held = (id === undefined ? [] : this.sites.rowsOf(id)).map((own) => this.sites.site(own));
    // A search gives a parcel's middle, and a result the position of its house, so a label may have to tell.
    const isWanted = (site) => nearOf(site) === near || (!this.squares && site.label === label);
    const sites = near ? held.filter(isWanted) : held;
    if (sites.length === 1) return sites[0];
    if (!this.head.served) throw new Error(sites.length > 1 ? `Several sites have the id “${id}”. Search for the one that you want.` : "The link is to a site that this page does not hold.");
    this.leave([element("p", { className: "note" }, "Working it out…")]);
    return siteFromJson(await fetchFromApi("site", at === undefined ? { id, ...(near ? { near } : {}) } : { at }), this.head, { id: id ?? null, label });
  }

  /** Shows a site, given its row, its id, or a position as "LON,LAT". */
  async choose(wanted, { travel = true, focus = false, remember = true } = {}) {
    const turn = ++this.turn;
    const site = await this.lookUp(wanted).catch((error) => error);
    if (turn !== this.turn) return;
    if (site instanceof Error) {
      this.clear(site.message, { remember });
      return;
    }
    const isOnlyOne = this.sites.rowsOf(site.id).length === 1 && !(this.squares && this.head.served);
    const keys = site.id === null ? { at: wanted.at } : { id: site.id, ...(isOnlyOne || !nearOf(site) ? {} : { near: nearOf(site) }) };
    if (remember && Object.entries(keys).some(([key, value]) => this.state.get(key) !== value)) this.state.moveTo(keys);
    this.site = { id: site.id, label: site.label, longitude: site.longitude, latitude: site.latitude, clicked: site.outline ? wanted.clicked : undefined };
    this.describe(site);
    this.search.reset(site.id === null ? "" : site.label);
    this.siteMap.show(site, travel);
    this.reveal(focus);
    this.tell("site", this.site);
  }

  /** Brings the answer into view, if it is not. */
  reveal(focus) {
    byId("site").scrollTop = 0;
    const { top } = byId("counter").getBoundingClientRect();
    const { bottom } = (byId("site").querySelector(".answer") ?? byId("site-answer")).getBoundingClientRect();
    const isNarrow = byId("map").getBoundingClientRect().top > bottom;
    if (top < 0 || bottom > innerHeight || isNarrow) byId("counter").scrollIntoView();
    if (focus) byId("site").focus({ preventScroll: true });
  }

  pick(place) {
    const { lng: longitude, lat: latitude } = place.wrap();
    if (this.tell("click", { longitude, latitude })) return;
    const row = this.siteMap.siteAt(place);
    const at = nearOf({ longitude, latitude });
    if (row !== null && !this.squares) {
      this.choose({ row, clicked: at }, { travel: false });
    } else if (this.head.served) {
      this.choose({ at }, { travel: false });
    } else if (row !== null) {
      const square = this.squares.site(row);
      this.clear();
      this.draw(new SitePanel(this.head, square).square(), []);
      this.siteMap.show(square, false);
      this.reveal(false);
    }
  }

  followAddress() {
    const [id, at] = [this.state.get("id"), this.state.get("at")];
    this.colourBy(this.state.get("theme"));
    if (id !== null || at !== null) {
      this.choose(id !== null ? { id, near: this.state.get("near") } : { at }, { remember: false });
    } else if (this.turn > 0) {
      this.search.reset("");
      this.clear("", { remember: false });
    }
  }
}

const districtPage = new DistrictPage(JSON.parse(byId("data").textContent));
