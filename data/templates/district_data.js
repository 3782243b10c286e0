// Reads what src/report/district/packing.hpp describes.

const DIGITS = new Uint8Array(128);
[..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"].forEach((digit, value) => {
  DIGITS[digit.charCodeAt(0)] = value;
});

class Column {
  constructor(packed) {
    Object.assign(this, packed);
  }

  /** A row's place among the labels. */
  code(row) {
    if (this.width === 0) return this.labels.length === 1 ? 0 : row;
    let code = 0;
    for (let i = row * this.width; i < (row + 1) * this.width; i++) {
      code = code * 64 + DIGITS[this.codes.charCodeAt(i)];
    }
    return code;
  }

  text(row) {
    return this.labels[this.code(row)];
  }
}

class ShapeReader {
  constructor(text) {
    Object.assign(this, { text, at: 0, x: 0, y: 0 });
  }

  get done() {
    return this.at >= this.text.length;
  }

  number() {
    let value = 0;
    for (let weight = 1, digit = 32; digit >= 32; weight *= 32) {
      digit = DIGITS[this.text.charCodeAt(this.at++)];
      value += (digit & 31) * weight;
    }
    return value % 2 ? -(value + 1) / 2 : value / 2;
  }

  /** The next position, as [latitude, longitude]. */
  position() {
    this.x += this.number();
    this.y += this.number();
    return [this.y / 1e6, this.x / 1e6];
  }

  /** The next outline's rings, each a list of x and y in turn on the world's unit square. */
  outline() {
    return Array.from({ length: this.number() }, () => {
      const ring = [];
      for (let corners = this.number(); corners > 0; corners--) {
        const [latitude, longitude] = this.position();
        ring.push(worldX(longitude), worldY(latitude));
      }
      return ring;
    });
  }
}

const worldX = (longitude) => longitude / 360 + 0.5;
const worldY = (latitude) => 0.5 - Math.atanh(Math.sin((Math.max(-85, Math.min(85, latitude)) * Math.PI) / 180)) / (2 * Math.PI);

/** Widens the box at a place in a list of boxes, each its left, top, right and bottom, to take in some rings. */
function widenBox(boxes, at, rings) {
  for (const ring of rings) {
    for (let i = 0; i < ring.length; i += 2) {
      if (!(boxes[at] <= ring[i])) boxes[at] = ring[i];
      if (!(boxes[at + 1] <= ring[i + 1])) boxes[at + 1] = ring[i + 1];
      if (!(boxes[at + 2] >= ring[i])) boxes[at + 2] = ring[i];
      if (!(boxes[at + 3] >= ring[i + 1])) boxes[at + 3] = ring[i + 1];
    }
  }
}

const counted = (count, noun = "", plural = `${noun}s`) => `${count.toLocaleString("en-NZ")} ${count === 1 || !noun ? noun : plural}`.trim();

/** Sites, or the squares that stand for them. `head` is what holds for the whole district. */
class SiteTable {
  constructor({ size, positions, outlines, columns }, head) {
    Object.assign(this, { size, head });
    this.columns = new Map(columns.map((packed) => [packed.name, new Column(packed)]));
    this.positions = new Array(size).fill(null);
    this.outlines = new Array(size).fill(null);
    this.boxes = new Float64Array(4 * size).fill(NaN); // NaN for a site with no place
    const places = new ShapeReader(positions);
    const shapes = outlines && new ShapeReader(outlines);
    for (let row = 0; row < size; row++) {
      const rings = shapes ? shapes.outline() : [];
      if (places.number() === 0) continue;
      const position = (this.positions[row] = places.position());
      this.outlines[row] = rings.length > 0 ? rings : null;
      this.boxes[4 * row] = this.boxes[4 * row + 2] = worldX(position[1]);
      this.boxes[4 * row + 1] = this.boxes[4 * row + 3] = worldY(position[0]);
      widenBox(this.boxes, 4 * row, rings);
    }
  }

  text(name, row) {
    return this.columns.get(name)?.text(row) ?? "";
  }

  label(row) {
    return this.text(" label", row) || this.text("site_id", row);
  }

  /** The rows that have an id. */
  rowsOf(id) {
    const ids = this.columns.get("site_id");
    const code = ids.labels.indexOf(id);
    const rows = [];
    for (let row = 0; code >= 0 && row < this.size; row++) {
      if (ids.code(row) === code) rows.push(row);
    }
    return rows;
  }

  /** A row as the panel takes it. */
  site(row) {
    const [latitude, longitude] = this.positions[row] ?? [null, null];
    return {
      id: this.text("site_id", row),
      label: this.label(row),
      longitude: longitude > 180 ? Number((longitude - 360).toFixed(6)) : longitude,
      latitude,
      outline: this.outlines[row],
      names: [...this.columns.keys()].filter((name) => !name.startsWith(" ")),
      text: (name) => this.text(name, row),
    };
  }

  /** A theme's classes that hold a site, from the mildest, each with its rows. */
  classify(theme) {
    const column = this.columns.get(theme.flag ? "flags" : theme.column);
    const { classes, classOf } = this.classesOf(theme, column);
    const all = [{ label: "No result", colour: this.head.noResult }, ...classes].map((one) => ({ ...one, rows: [], shown: true }));
    const byCode = column.labels.map((label) => all[classOf(label) + 1]);
    const isUnjudged = (row) => theme.flag && byCode[column.code(row)] === all[1] && this.text("status", row) === "failed";
    for (let row = 0; row < this.size; row++) (isUnjudged(row) ? all[0] : byCode[column.code(row)]).rows.push(row);
    return all.filter((one) => one.rows.length > 0);
  }

  classesOf({ flag, title, classes }, column) {
    if (flag) {
      return {
        classes: [{ label: "Not flagged", colour: "#cfdce6" }, { label: title, colour: this.head.ramp[3] }],
        classOf: (label) => Number(label.split(";").includes(flag)),
      };
    }
    return classes.length > 0 ? { classes, classOf: (label) => classes.findIndex((one) => one.name === label) } : this.byNumber(column);
  }

  /** Equal steps of a round size, over all but the outer fiftieth of the sites at each end. */
  byNumber(column) {
    const { ramp, fields } = this.head;
    const numbers = column.labels.map((label) => (label === "" ? NaN : Number(label)));
    const sorted = Float64Array.from({ length: this.size }, (_, row) => numbers[column.code(row)]).filter(Number.isFinite).sort();
    const outer = Math.floor(sorted.length / 50);
    const narrow = sorted[outer] < sorted[sorted.length - 1 - outer];
    const [low, high] = narrow ? [sorted[outer], sorted[sorted.length - 1 - outer]] : [sorted[0], sorted[sorted.length - 1]];
    const least = (high - low) / (ramp.length - 1);
    const step = [1, 2, 2.5, 5, 10].map((n) => n * 10 ** Math.floor(Math.log10(least))).find((n) => n >= least);
    const limits = [];
    for (let i = 1; least > 0 && i < ramp.length; i++) {
      const limit = Number(((Math.floor(low / step) + i) * step).toPrecision(10));
      if (limit <= high) limits.push(limit);
    }
    const words = (i) => {
      if (limits.length === 0) return low === high && !narrow ? `${low}` : `${sorted[0]} to ${sorted[sorted.length - 1]}`;
      return i === 0 ? `Under ${limits[0]}` : i === limits.length ? `At least ${limits[i - 1]}` : `${limits[i - 1]} to ${limits[i]}`;
    };
    const colour = (i) => ramp[limits.length === 0 ? 1 : Math.round((i * (ramp.length - 1)) / limits.length)];
    return {
      classes: Array.from({ length: limits.length + 1 }, (_, i) => ({ label: `${words(i)} ${fields[column.name]?.unit ?? ""}`, colour: colour(i) })),
      classOf: (label) => (label === "" ? -1 : limits.filter((limit) => limit <= Number(label)).length),
    };
  }
}

/** What /api/site gives, or the fuller `site` of /api/what-if, as the panel takes it. */
function siteFromJson({ result, why, engineer, australian, determinations }, { fields }, { id, label }) {
  const cells = { ...result, " why": why, " engineer": engineer, " australian": australian };
  const text = (name) => {
    const value = cells[name] ?? "";
    if (typeof value !== "number") return String(value);
    const decimals = fields[name]?.decimals;
    return decimals === undefined ? String(Number(value.toFixed(4))) : value.toFixed(decimals);
  };
  return { id, label: label || id, longitude: result.longitude, latitude: result.latitude, names: Object.keys(result), text, determinations };
}
