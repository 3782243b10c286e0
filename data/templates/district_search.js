// The search box: a combobox that offers every match, and opens one unasked only if there is no doubt of it.

const STREET_NUMBER = /^\S*\d\S* +\p{L}/u;

const MATCHES_AT_A_TIME = 100;
const FIT_WORDS = { slip: "a similar spelling", other_unit: "another unit" };

// A finder takes some text and the most matches wanted, and gives { matches, total, certain }. A match has an id, a
// label, perhaps a note, and the row of a site that the page holds.

const matchOf = (table, row, note) => ({ row, id: table.text("site_id", row), label: table.label(row), note });

/** Searches the labels and ids. */
function tableFinder(table) {
  let index;
  const texts = (textOf) => Array.from({ length: table.size }, (_, row) => textOf(row));
  return (text, most) => {
    index ??= new AddressIndex(texts((row) => table.label(row)), texts((row) => table.text("site_id", row)));
    const { matches, total, certain } = index.find(text, most);
    return { matches: matches.map((one) => matchOf(table, one.index, FIT_WORDS[one.fit])), total, certain };
  };
}

/** Where another finder has no match, searches the kept columns, such as a legal description. */
function withKeptColumns(find, table) {
  return async (text, most) => {
    const first = await find(text, most);
    if (first.total > 0) return first;
    const wanted = text.trim().toLowerCase();
    const notes = new Map();
    for (const column of table.columns.values()) {
      if (table.head.fields[column.name] || column.name.startsWith(" ")) continue;
      const hits = column.labels.map((label) => label.toLowerCase().includes(wanted));
      for (let row = 0; row < table.size; row++) {
        if (hits[column.code(row)] && !notes.has(row)) notes.set(row, column.text(row));
      }
    }
    const isWhole = ([, note]) => note.toLowerCase() === wanted;
    const found = [...notes].sort((a, b) => isWhole(b) - isWhole(a));
    // An address that is no site's own may be an owner's, so it is only offered.
    const certain = !STREET_NUMBER.test(wanted) && found.filter(isWhole).length === 1;
    return { matches: found.slice(0, most).map(([row, note]) => matchOf(table, row, note)), total: found.length, certain };
  };
}

const queryText = (pairs) => new URLSearchParams(pairs).toString().replaceAll("%2C", ",").replaceAll("%3D", "=");

/** The JSON that the page's own server gives. It throws an Error in the server's words if that refuses. */
async function fetchFromApi(route, query = []) {
  const response = await fetch(`api/${route}?${queryText(query)}`).catch(() => {
    throw new Error("The server does not answer. Try again, or reload the page to sign in.");
  });
  const json = await response.json().catch(() => ({}));
  if (!response.ok || Object.keys(json).length === 0) throw new Error(json.error ?? `The server answered ${response.status}. Try reloading the page.`);
  return json;
}

/** A site's position as "LON,LAT", which tells it from others with its id. */
const nearOf = ({ longitude, latitude }) => (Number.isFinite(longitude) ? `${longitude.toFixed(6)},${latitude.toFixed(6)}` : undefined);

async function serverFinder(text, most) {
  const { matches, total, certain } = await fetchFromApi("search", { q: text, limit: most });
  return { matches: matches.map((one) => ({ id: one.site_id, label: one.label, note: FIT_WORDS[one.fit], near: nearOf(one) })), total, certain: certain === true };
}

class SearchBox {
  /** `onChoose` hears of a match, and `onFail` of a search that leaves no site chosen. */
  constructor(form, find, onChoose, onFail) {
    const [input, list, status] = ["#search", "#matches", "#search-status"].map((selector) => form.querySelector(selector));
    Object.assign(this, { input, list, status, find, onChoose, onFail, matches: [], total: 0, active: -1, turn: 0 });
    input.addEventListener("input", () => {
      this.turn++;
      this.activate(-1); // what was marked belongs to other text
      clearTimeout(this.pause);
      this.pause = setTimeout(() => this.search(), 120);
    });
    input.addEventListener("keydown", (event) => this.onKey(event));
    input.addEventListener("blur", () => this.open(false));
    input.addEventListener("click", () => this.open(this.matches.length > 0));
    list.addEventListener("mousedown", (event) => event.preventDefault()); // the focus stays in the box
    list.addEventListener("scroll", () => list.scrollTop + 2 * list.clientHeight > list.scrollHeight && this.extend());
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (this.active >= 0) this.choose(this.matches[this.active]);
      else this.search({ submitted: true });
    });
  }

  open(wanted) {
    this.list.hidden = !wanted;
    this.input.setAttribute("aria-expanded", wanted);
    if (!wanted) this.activate(-1);
  }

  activate(place) {
    this.list.children[this.active]?.setAttribute("aria-selected", "false");
    this.active = place;
    const option = this.list.children[place];
    option?.setAttribute("aria-selected", "true");
    option?.scrollIntoView({ block: "nearest" });
    if (option) this.input.setAttribute("aria-activedescendant", option.id);
    else this.input.removeAttribute("aria-activedescendant");
  }

  onKey(event) {
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 }[event.key];
    if (step && this.matches.length > 0) {
      event.preventDefault();
      this.open(true);
      this.activate(Math.max(-1, Math.min(this.matches.length - 1, this.active + step)));
    } else if (event.key === "Escape" && !this.list.hidden) {
      event.preventDefault(); // a second press empties the box
      this.open(false);
    }
  }

  /** Empties the list, and shows some text in the box. Any search under way is dropped. */
  reset(text) {
    clearTimeout(this.pause);
    this.turn++;
    this.input.value = text;
    this.offer({ matches: [], total: 0 }, "");
  }

  choose(match) {
    this.reset(match.label);
    this.onChoose(match);
  }

  addOptions(matches) {
    for (const match of matches) {
      const aside = [match.note, match.label === match.id ? "" : `site ${match.id}`].filter(Boolean).join(" · ");
      const option = element("li", { id: `match-${this.matches.length}`, onclick: () => this.choose(match) }, match.label, " ", element("span", { className: "name" }, aside));
      option.setAttribute("role", "option");
      option.setAttribute("aria-selected", "false");
      this.matches.push(match);
      this.list.append(option);
    }
  }

  offer({ matches, total }, words) {
    this.activate(-1);
    Object.assign(this, { matches: [], total });
    this.list.replaceChildren();
    this.addOptions(matches);
    this.status.textContent = words;
    this.open(total > 0 && this.input.form.contains(document.activeElement));
    this.list.scrollTop = 0;
  }

  /** Adds the next matches, as the reader nears the end of those on offer. */
  async extend() {
    if (this.extending || this.matches.length >= this.total) return;
    const { turn } = this;
    this.extending = true;
    const found = await this.ask(2 * this.matches.length);
    this.extending = false;
    if (turn !== this.turn) return;
    if (found.matches.length <= this.matches.length) {
      this.status.textContent = `The best ${counted(this.matches.length)} of ${counted(this.total)} are shown. Type more to find the rest.`;
      this.total = this.matches.length;
    }
    this.addOptions(found.matches.slice(this.matches.length));
  }

  async ask(most) {
    try {
      return await this.find(this.input.value, most);
    } catch (error) {
      return { matches: [], total: 0, problem: error.message };
    }
  }

  async search({ submitted = false } = {}) {
    clearTimeout(this.pause);
    const turn = ++this.turn;
    const text = this.input.value.trim();
    const found = text ? await this.ask(MATCHES_AT_A_TIME) : { matches: [], total: 0 };
    if (turn !== this.turn) return;
    if (submitted && found.certain) {
      this.choose(found.matches[0]);
      return;
    }
    const choice = found.total === 1 ? "1 site may be the one. Choose it if it is." : `${counted(found.total)} sites match. Choose one.`;
    const none = text ? `No site matches “${text}”.${STREET_NUMBER.test(text) ? " Try the street without its number." : ""}` : "";
    if (submitted) this.input.focus();
    this.offer(found, found.problem ?? (found.total === 0 ? none : found.certain ? "Press Enter for the first, or choose one." : choice));
    if (submitted || (text && found.total === 0)) this.onFail();
  }
}
