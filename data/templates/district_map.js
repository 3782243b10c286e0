// The map: Leaflet pans and zooms, and the sites are painted onto its tiles.

function ringsHold(rings, x, y) {
  let inside = false;
  for (const ring of rings) {
    for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
      const crosses = ring[i + 1] > y !== ring[j + 1] > y;
      if (crosses && x < ring[i] + ((y - ring[i + 1]) / (ring[j + 1] - ring[i + 1])) * (ring[j] - ring[i])) inside = !inside;
    }
  }
  return inside;
}

class SiteMap {
  /** `onPick` hears of each place that is clicked, or chosen with Enter. */
  constructor(frame, table, buildings, onPick) {
    const { extent, tiles } = table.head;
    Object.assign(this, { table, buildings: new Buildings(buildings), classes: [] });
    this.map = L.map(frame, {
      crs: FINE_MERCATOR, minZoom: STEPS, maxZoom: LAST_ZOOM, zoomDelta: STEPS, wheelPxPerZoomLevel: 30,
      attributionControl: false, fadeAnimation: false, scrollWheelZoom: false,
    });
    // The wheel scrolls the page until the reader has taken hold of the map.
    this.map.on("mousedown focus", () => this.map.scrollWheelZoom.enable());
    this.map.on("mouseout", () => this.map.scrollWheelZoom.disable());
    this.map.on("click", (event) => onPick(event.latlng));
    frame.addEventListener("keydown", ({ key, target }) => key === "Enter" && target === frame && onPick(this.map.getCenter()));
    L.control.scale({ imperial: false }).addTo(this.map);
    this.sites = paintedLayer((tile) => this.paint(tile), 3);
    this.service = tiles ? serviceLayer(tiles) : null;
    this.mark = L.layerGroup().addTo(this.map);
    this.bounds = extent ? [[extent[1], extent[0]], [extent[3], extent[2]]] : [[-48, 112], [-10, 179]];
    this.showAll();
    groundLayer(table.head).addTo(this.map);
    this.names = new PlaceNames(this.map, table);
  }

  showAll() {
    this.map.fitBounds(this.bounds, { padding: [20, 20], maxZoom: 18 * STEPS, animate: false });
  }

  colour(classes) {
    this.classes = classes;
    if (this.map.hasLayer(this.sites)) this.sites.redraw();
    else this.sites.addTo(this.map);
  }

  showTiles(wanted) {
    if (wanted) this.service.addTo(this.map);
    else this.service.remove();
    this.sites.redraw();
  }

  /** Parcels, then the buildings on them, and last the sites that are only dots. */
  paint(tile) {
    const { context, scale } = tile;
    const { boxes, outlines, size } = this.table;
    const radius = Math.min(7, Math.max(size > 5000 ? 1 : size > 300 ? 2.2 : 4.5, scale / 5e6)); // about 6 m
    const shown = this.classes.filter((one) => one.shown).map((one) => ({ ...one, dots: [] }));
    const spanOf = (at) => Math.max(boxes[at + 2] - boxes[at], boxes[at + 3] - boxes[at + 1]) * scale;
    const use = (colour) => {
      const isDark = parseInt(colour.slice(3, 5), 16) < 120; // by its green
      Object.assign(context, { fillStyle: colour, strokeStyle: isDark ? "#ffffff73" : "#1b243066", lineWidth: 0.6 });
    };
    for (const { rows, colour, dots } of shown) {
      use(colour);
      for (const row of rows) {
        if (!tile.meets(boxes, 4 * row)) continue;
        const span = spanOf(4 * row);
        if (outlines[row] && span > Math.max(3, radius)) {
          tile.trace(outlines[row]);
          context.fill("evenodd");
          if (span > 9) context.stroke();
        } else {
          dots.push(4 * row);
        }
      }
    }
    if (!(this.service && this.map.hasLayer(this.service))) this.buildings.paint(tile);
    for (const { colour, dots } of shown) {
      use(colour);
      for (const at of dots) {
        const x = ((boxes[at] + boxes[at + 2]) / 2) * scale - tile.x;
        const y = ((boxes[at + 1] + boxes[at + 3]) / 2) * scale - tile.y;
        if (radius < 2) {
          const side = Math.max(2 * radius, spanOf(at));
          context.fillRect(x - side / 2, y - side / 2, side, side);
        } else {
          context.beginPath();
          context.arc(x, y, radius, 0, 2 * Math.PI);
          context.fill();
          context.stroke();
        }
      }
    }
  }

  /** Of the sites shown, the smallest whose outline holds a position, or else the nearest within a few pixels. */
  siteAt({ lat, lng }) {
    const { boxes, outlines } = this.table;
    const [x, y] = [worldX(lng), worldY(lat)];
    const reach = 10 / FINE_MERCATOR.scale(this.map.getZoom());
    let [best, least] = [null, Infinity];
    for (const row of this.classes.filter((one) => one.shown).flatMap((one) => one.rows)) {
      const i = 4 * row;
      if (!(x > boxes[i] - reach && x < boxes[i + 2] + reach && y > boxes[i + 1] - reach && y < boxes[i + 3] + reach)) continue;
      const distance = Math.hypot(x - (boxes[i] + boxes[i + 2]) / 2, y - (boxes[i + 1] + boxes[i + 3]) / 2);
      const holds = outlines[row] && ringsHold(outlines[row], x, y);
      const score = holds ? boxes[i + 2] - boxes[i] - 2 : distance < reach ? distance : Infinity;
      if (score < least) [best, least] = [row, score];
    }
    return best;
  }

  /** Marks a site, or none, and with `travel` goes to it. */
  show(site, travel) {
    this.mark.clearLayers();
    if ((site?.latitude ?? null) === null) return;
    const turns = Math.round((this.bounds[0][1] - site.longitude) / 360); // to the district's side of the date line
    const position = [site.latitude, site.longitude + 360 * turns];
    const style = { color: "#1b2430", weight: 2.5, fill: false, interactive: false };
    const corners = (ring) => ring.flatMap((x, i) => (i % 2 ? [] : this.map.unproject([256 * x, 256 * ring[i + 1]], 0)));
    const rings = site.outline?.map(corners);
    for (const stroke of [{ ...style, color: "#fff", weight: 6 }, style]) {
      if (rings) L.polygon(rings, stroke).addTo(this.mark);
      L.circleMarker(position, { ...stroke, radius: rings ? 1.5 : 11 }).addTo(this.mark);
    }
    if (travel) {
      const margin = Math.min(this.map.getSize().x, this.map.getSize().y) / 4;
      this.map.fitBounds(rings ? rings.flat() : [position], { padding: [margin, margin], maxZoom: 17 * STEPS, animate: false });
    }
  }
}
