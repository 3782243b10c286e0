
// The map: Leaflet pans and zooms, and the sites are painted onto its tiles.

// Web Mercator with three zoom levels to a doubling, so that a district can fill the frame.
const STEPS = 3;
const FINE_MERCATOR = L.extend({}, L.CRS.EPSG3857, {
  scale: (zoom) => 256 * 2 ** (zoom / STEPS),
  zoom: (scale) => STEPS * Math.log2(scale / 256),
});
const LAST_COAST_ZOOM = 9 * STEPS; // closer in, the coast is too rough to be true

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
  constructor(element, district, onPick) {
    Object.assign(this, { district, classes: [] });
    this.map = L.map(element, {
      crs: FINE_MERCATOR, minZoom: STEPS, maxZoom: 20 * STEPS, zoomDelta: STEPS, wheelPxPerZoomLevel: 30,
      attributionControl: false, fadeAnimation: false, scrollWheelZoom: false,
    });
    // The wheel scrolls the page until the reader has taken hold of the map.
    this.map.on("mousedown focus", () => this.map.scrollWheelZoom.enable());
    this.map.on("mouseout", () => this.map.scrollWheelZoom.disable());
    this.map.on("click", (event) => onPick(this.siteAt(event.latlng)));
    L.control.scale({ imperial: false }).addTo(this.map);
    const Tiles = L.GridLayer.extend({ createTile: (tile) => this.paint(tile) });
    this.tiles = new Tiles({ noWrap: true, maxZoom: 20 * STEPS, updateWhenZooming: false });
    this.mark = L.layerGroup().addTo(this.map);
    const bounds = L.latLngBounds([]);
    district.positions.forEach((position) => position && bounds.extend(position));
    this.map.fitBounds(bounds.isValid() ? bounds : [[-48, 112], [-10, 179]], { padding: [28, 28], maxZoom: 18 * STEPS });
  }

  colour(classes) {
    this.classes = classes;
    this.map.hasLayer(this.tiles) ? this.tiles.redraw() : this.tiles.addTo(this.map);
  }

  paint({ x, y, z }) {
    const canvas = document.createElement("canvas");
    const sharpness = Math.min(2, Math.ceil(window.devicePixelRatio));
    canvas.width = canvas.height = 256 * sharpness;
    const context = canvas.getContext("2d");
    context.scale(sharpness, sharpness);
    const scale = FINE_MERCATOR.scale(z);
    const trace = (rings) => {
      context.beginPath();
      for (const ring of rings) {
        context.moveTo(ring[0] * scale - 256 * x, ring[1] * scale - 256 * y);
        for (let i = 2; i < ring.length; i += 2) context.lineTo(ring[i] * scale - 256 * x, ring[i + 1] * scale - 256 * y);
        context.closePath();
      }
    };
    if (z <= LAST_COAST_ZOOM) {
      Object.assign(context, { fillStyle: "#fff", strokeStyle: "#b4bec9" });
      trace(this.district.coast);
      context.fill();
      context.stroke();
    }
    const { boxes, outlines, size } = this.district;
    const radius = Math.min(7, Math.max(size > 5000 ? 0.9 : size > 300 ? 2.2 : 4.5, scale / 5e6)); // about 6 m
    const [left, top] = [(256 * x - 8) / scale, (256 * y - 8) / scale];
    const [right, bottom] = [left + 272 / scale, top + 272 / scale];
    context.lineWidth = 0.6;
    for (const { rows, colour } of this.classes.filter((one) => one.shown)) {
      const isDark = parseInt(colour.slice(3, 5), 16) < 120; // by its green
      Object.assign(context, { fillStyle: colour, strokeStyle: isDark ? "#ffffff73" : "#1b243066" });
      for (const row of rows) {
        const i = 4 * row;
        if (!(boxes[i] < right && boxes[i + 2] > left && boxes[i + 1] < bottom && boxes[i + 3] > top)) continue;
        const span = Math.max(boxes[i + 2] - boxes[i], boxes[i + 3] - boxes[i + 1]) * scale;
        const dotX = ((boxes[i] + boxes[i + 2]) / 2) * scale - 256 * x;
        const dotY = ((boxes[i + 1] + boxes[i + 3]) / 2) * scale - 256 * y;
        if (outlines[row] && span > Math.max(3, radius)) {
          trace(outlines[row]);
          context.fill("evenodd");
          if (span > 9) context.stroke();
        } else if (radius < 2) {
          const side = Math.max(2 * radius, span);
          context.fillRect(dotX - side / 2, dotY - side / 2, side, side);
        } else {
          context.beginPath();
          context.arc(dotX, dotY, radius, 0, 2 * Math.PI);
          context.fill();
          context.stroke();
        }
      }
    }
    return canvas;
  }

  /** Of the sites shown, the smallest whose outline holds a position, or else the nearest within a few pixels. */
  siteAt({ lat, lng }) {
    const { boxes, outlines } = this.district;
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

  /** Marks a site, and with `travel` goes to it. */
  show(row, travel) {
    this.mark.clearLayers();
    const position = this.district.positions[row];
    if (!position) return;
    const style = { color: "#1b2430", weight: 2.5, fill: false, interactive: false };
    const corners = (ring) => ring.flatMap((x, i) => (i % 2 ? [] : this.map.unproject([256 * x, 256 * ring[i + 1]], 0)));
    const rings = this.district.outlines[row]?.map(corners);
    for (const stroke of [{ ...style, color: "#fff", weight: 6 }, style]) {
      if (rings) L.polygon(rings, stroke).addTo(this.mark);
      L.circleMarker(position, { ...stroke, radius: rings ? 1.5 : 10 }).addTo(this.mark);
    }
    if (travel) {
      this.map.fitBounds(rings ? rings.flat() : [position], { padding: [160, 160], maxZoom: 17 * STEPS, animate: false });
    }
  }
}
