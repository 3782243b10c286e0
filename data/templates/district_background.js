// What tells a reader where they are: the sea and the hills, buildings, the names of streets, and any tiles.

// Web Mercator with three zoom levels to a doubling, so that a district can fill the frame.
const STEPS = 3;
const FINE_MERCATOR = L.extend({}, L.CRS.EPSG3857, {
  scale: (zoom) => 256 * 2 ** (zoom / STEPS),
  zoom: (scale) => STEPS * Math.log2(scale / 256),
});
const LAST_ZOOM = 20 * STEPS;
const LAST_COAST_ZOOM = 9 * STEPS; // closer in, the coast is too rough to be true
const FIRST_BUILDING_ZOOM = 15 * STEPS;
const LAST_TILE_ZOOM = 19 * STEPS; // few services go closer

/** One square of the map, to be painted in the world's unit coordinates. */
class Tile {
  constructor({ x, y, z }) {
    const sharpness = Math.min(2, Math.ceil(window.devicePixelRatio));
    this.canvas = document.createElement("canvas");
    this.canvas.width = this.canvas.height = 256 * sharpness;
    this.context = this.canvas.getContext("2d");
    this.context.scale(sharpness, sharpness);
    this.scale = FINE_MERCATOR.scale(z);
    Object.assign(this, { z, x: 256 * x, y: 256 * y, left: (256 * x - 8) / this.scale, top: (256 * y - 8) / this.scale });
    Object.assign(this, { right: this.left + 272 / this.scale, bottom: this.top + 272 / this.scale });
  }

  /** Whether the box at a place in a list of boxes reaches it. */
  meets(boxes, at) {
    return boxes[at] < this.right && boxes[at + 2] > this.left && boxes[at + 1] < this.bottom && boxes[at + 3] > this.top;
  }

  trace(rings) {
    const { context, scale, x, y } = this;
    context.beginPath();
    for (const ring of rings) {
      context.moveTo(ring[0] * scale - x, ring[1] * scale - y);
      for (let i = 2; i < ring.length; i += 2) context.lineTo(ring[i] * scale - x, ring[i + 1] * scale - y);
      context.closePath();
    }
  }
}

function paintedLayer(paint, zIndex) {
  const createTile = (place) => {
    const tile = new Tile(place);
    paint(tile);
    return tile.canvas;
  };
  return new (L.GridLayer.extend({ createTile }))({ noWrap: true, maxZoom: LAST_ZOOM, updateWhenZooming: false, zIndex });
}

/** The built-in coast from afar, and over it the picture that was drawn from the job's layers. */
function groundLayer({ coast, ground, groundArea }) {
  const land = new ShapeReader(coast).outline();
  const picture = new Image();
  const layer = paintedLayer((tile) => {
    const { context, scale } = tile;
    if (tile.z <= LAST_COAST_ZOOM) {
      context.fillStyle = "#bfd9ea";
      context.fillRect(0, 0, 256, 256);
      context.fillStyle = "#e7e7e3";
      tile.trace(land);
      context.fill();
    }
    if (picture.naturalWidth === 0) return;
    const [west, south, east, north] = groundArea;
    const [left, top] = [worldX(west) * scale, worldY(north) * scale];
    context.drawImage(picture, left - tile.x, top - tile.y, worldX(east) * scale - left, worldY(south) * scale - top);
  }, 1);
  if (ground) Object.assign(picture, { onload: () => layer.redraw(), src: ground });
  return layer;
}

/** A tile service has one zoom level to each doubling, so its tiles are stretched between. */
function serviceLayer(address) {
  const Service = L.TileLayer.extend({
    _clampZoom: (zoom) => Math.min(LAST_TILE_ZOOM, STEPS * Math.round(zoom / STEPS)),
    getTileUrl({ x, y, z }) {
      const level = z / STEPS;
      return L.Util.template(address.replace("{-y}", "{up}"), { x, y, z: level, up: 2 ** level - 1 - y });
    },
  });
  return new Service(address, { maxZoom: LAST_ZOOM, updateWhenZooming: false, zIndex: 2 });
}

/** Outlines that are unpacked when they are first needed, which is only close in. */
class Buildings {
  constructor(packed) {
    this.packed = packed;
  }

  unpack() {
    this.outlines = [];
    for (const reader = new ShapeReader(this.packed); !reader.done; ) this.outlines.push(reader.outline());
    this.boxes = new Float64Array(4 * this.outlines.length).fill(NaN);
    this.outlines.forEach((rings, i) => widenBox(this.boxes, 4 * i, rings));
  }

  paint(tile) {
    if (tile.z < FIRST_BUILDING_ZOOM) return;
    if (!this.outlines) this.unpack();
    Object.assign(tile.context, { fillStyle: "#ffffff59", strokeStyle: "#1b243080", lineWidth: 0.6 });
    this.outlines.forEach((rings, i) => {
      if (!tile.meets(this.boxes, 4 * i)) return;
      tile.trace(rings);
      tile.context.fill("evenodd");
      tile.context.stroke();
    });
  }
}

/** Names on the map, from the sites' own addresses: suburbs from afar, then streets, then numbers. */
class PlaceNames {
  constructor(map, table) {
    Object.assign(this, { map, table, layer: L.layerGroup().addTo(map), column: table.columns.get(" label") });
    map.on("moveend", () => this.draw());
  }

  parts(row) {
    this.parsed ??= this.column.labels.map((label) => {
      const [, number = "", street = "", suburb = ""] = /^(?:[^,]*\d[A-Za-z]?, )?([^,]*?\d[A-Za-z]?)(?: ([^,\d]+)(?:, ([^,]+))?|$)/.exec(label) ?? [];
      return { number, street: street.trim(), suburb };
    });
    return this.parsed[this.column.code(row)];
  }

  /** For each name among some rows, the row nearest the middle of those that have it. The commonest come first. */
  middles(rows, part) {
    const groups = new Map();
    for (const row of rows) {
      const name = this.parts(row)[part];
      if (name) (groups.get(name) ?? groups.set(name, []).get(name)).push(row);
    }
    const { positions } = this.table;
    return [...groups].sort((a, b) => b[1].length - a[1].length).slice(0, 150).map(([name, own]) => {
      const mean = (axis) => own.reduce((sum, row) => sum + positions[row][axis], 0) / own.length;
      const [latitude, longitude] = [mean(0), mean(1)];
      const distance = (row) => Math.hypot(positions[row][0] - latitude, positions[row][1] - longitude);
      return { name, part, row: own.reduce((best, row) => (distance(row) < distance(best) ? row : best)) };
    });
  }

  draw() {
    this.layer.clearLayers();
    if (!this.column || this.column.labels.length < 2) return;
    const bounds = this.map.getBounds();
    const [south, north, west, east] = [bounds.getSouth(), bounds.getNorth(), bounds.getWest(), bounds.getEast()];
    const rows = [];
    this.table.positions.forEach((at, row) => at && at[0] > south && at[0] < north && at[1] > west && at[1] < east && rows.push(row));
    const zoom = this.map.getZoom() / STEPS;
    const suburbs = zoom < 15 ? this.middles(rows, "suburb") : [];
    const streets = suburbs.length > 1 ? [] : this.middles(rows, "street").slice(0, zoom < 15 ? 14 : 60);
    const numbers = zoom >= 18 && rows.length <= 600 ? rows.map((row) => ({ name: this.parts(row).number, part: "number", row })) : [];
    const taken = [];
    for (const { name, part, row } of [...suburbs, ...streets, ...numbers]) {
      const { x, y } = this.map.latLngToContainerPoint(this.table.positions[row]);
      const [half, middle] = [3.4 * name.length + 5, y + (part === "number" ? 13 : -15)];
      if (!name || taken.some((other) => Math.abs(other.x - x) < other.half + half && Math.abs(other.middle - middle) < 16)) continue;
      taken.push({ x, middle, half });
      const icon = L.divIcon({ className: `place-name of-${part}`, html: element("span", { ariaHidden: "true" }, name), iconSize: [0, 0] });
      L.marker(this.table.positions[row], { icon, interactive: false, keyboard: false }).addTo(this.layer);
    }
  }
}
