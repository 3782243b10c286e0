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

/** The sites, or the squares that stand for them. */
class District {
  constructor({ head, outlines, columns }) {
    Object.assign(this, head);
    this.columns = new Map(columns.map((packed) => [packed.name, new Column(packed)]));
    this.coast = new ShapeReader(head.coast).outline();
    this.positions = new Array(this.size).fill(null);
    this.outlines = new Array(this.size).fill(null);
    this.boxes = new Float64Array(4 * this.size).fill(NaN); // left, top, right and bottom; NaN for a site with no place
    const places = new ShapeReader(head.positions);
    const shapes = outlines && new ShapeReader(outlines);
    for (let row = 0; row < this.size; row++) {
      const rings = shapes ? shapes.outline() : [];
      if (places.number() === 0) continue;
      const position = (this.positions[row] = places.position());
      this.outlines[row] = rings.length > 0 ? rings : null;
      let [left, top] = [worldX(position[1]), worldY(position[0])];
      let [right, bottom] = [left, top];
      for (const ring of rings) {
        for (let i = 0; i < ring.length; i += 2) {
          left = Math.min(left, ring[i]);
          right = Math.max(right, ring[i]);
          top = Math.min(top, ring[i + 1]);
          bottom = Math.max(bottom, ring[i + 1]);
        }
      }
      this.boxes.set([left, top, right, bottom], 4 * row);
    }
  }

  text(name, row) {
    return this.columns.get(name)?.text(row) ?? "";
  }

  /** A theme's classes that hold a site, from the mildest, each with its rows. */
  classify(theme) {
    const column = this.columns.get(theme.flag ? "flags" : theme.column);
    const { classes, classOf } = theme.flag ? this.byFlag(theme) : theme.classes.length > 0 ? this.byName(theme) : this.byNumber(column);
    const all = [{ label: "No result", colour: this.noResult }, ...classes].map((one) => ({ ...one, rows: [], shown: true }));
    const byCode = column.labels.map((label) => all[classOf(label) + 1]);
    for (let row = 0; row < this.size; row++) byCode[column.code(row)].rows.push(row);
    return all.filter((one) => one.rows.length > 0);
  }

  byName({ classes }) {
    return { classes, classOf: (label) => classes.findIndex((one) => one.name === label) };
  }

  byFlag({ flag }) {
    const classes = [{ label: "Not flagged", colour: "#cfdce6" }, { label: flag, colour: this.ramp[3] }];
    return { classes, classOf: (label) => Number(label.split(";").includes(flag)) };
  }

  /** Equal steps of a round size, over all but the outer fiftieth of the sites at each end. */
  byNumber(column) {
    const numbers = column.labels.map((label) => (label === "" ? NaN : Number(label)));
    const sorted = Float64Array.from({ length: this.size }, (_, row) => numbers[column.code(row)]).filter(Number.isFinite).sort();
    const outer = Math.floor(sorted.length / 50);
    const narrow = sorted[outer] < sorted[sorted.length - 1 - outer];
    const [low, high] = narrow ? [sorted[outer], sorted[sorted.length - 1 - outer]] : [sorted[0], sorted[sorted.length - 1]];
    const least = (high - low) / (this.ramp.length - 1);
    const step = [1, 2, 2.5, 5, 10].map((n) => n * 10 ** Math.floor(Math.log10(least))).find((n) => n >= least);
    const limits = [];
    for (let i = 1; least > 0 && i < this.ramp.length; i++) {
      const limit = Number(((Math.floor(low / step) + i) * step).toPrecision(10));
      if (limit <= high) limits.push(limit);
    }
    const words = (i) => {
      if (limits.length === 0) return low === high && !narrow ? `${low}` : `${sorted[0]} to ${sorted[sorted.length - 1]}`;
      return i === 0 ? `Under ${limits[0]}` : i === limits.length ? `At least ${limits[i - 1]}` : `${limits[i - 1]} to ${limits[i]}`;
    };
    const colour = (i) => this.ramp[limits.length === 0 ? 1 : Math.round((i * (this.ramp.length - 1)) / limits.length)];
    return {
      classes: Array.from({ length: limits.length + 1 }, (_, i) => ({ label: `${words(i)} ${column.unit}`, colour: colour(i) })),
      classOf: (label) => (label === "" ? -1 : limits.filter((limit) => limit <= Number(label)).length),
    };
  }

  /** The rows whose id is the query, and then those that hold it in their id or in a kept column. */
  search(query, most) {
    const wanted = query.trim().toLowerCase();
    const ids = this.columns.get("site_id");
    const kept = [...this.columns.values()].filter((column) => !column.builtIn && !column.name.startsWith(" "));
    const tests = [
      [ids, (label) => label === query.trim()],
      [ids, (label) => label.toLowerCase() === wanted],
      ...[ids, ...kept].map((column) => [column, (label) => label.toLowerCase().includes(wanted)]),
    ];
    const found = new Set();
    for (const [column, test] of tests) {
      const hits = found.size < most ? column.labels.map(test) : [];
      if (!hits.includes(true)) continue;
      for (let row = 0; row < this.size && found.size < most; row++) {
        if (hits[column.code(row)]) found.add(row);
      }
    }
    return [...found];
  }
}
