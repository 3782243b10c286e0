// What a what-if draws on the map: the neighbours that can be taken away, and the areas of trees.

const AREA_KINDS = {
  clear: { noun: "Cleared ground", prompt: "Click the corners of the ground to be cleared.", colour: "#c2410c" },
  plant: { noun: "Grown trees", prompt: "Click the corners of the ground to be planted.", colour: "#15803d" },
};
const MOST_CORNERS = 100;

const button = (words, onclick, properties = {}) => element("button", { type: "button", onclick, ...properties }, words);

class WhatIfMap {
  /** `onBuilding` is given a neighbour that was clicked, and `onArea` the kind and the corners of a finished area. */
  constructor(page, onBuilding, onArea) {
    Object.assign(this, { map: page.map, onBuilding, onArea, drawing: null });
    this.shapes = L.layerGroup().addTo(this.map);
    this.sketch = L.layerGroup().addTo(this.map);
    this.prompt = element("p", { role: "status" });
    this.finisher = button("Finish", () => this.finish(), { id: "finish-area", className: "main" });
    this.bar = element(
      "div", { id: "drawing", hidden: true }, this.prompt, this.finisher,
      button("Corner at the cross", () => this.addCorner(this.map.getCenter()), { id: "corner-at-centre" }),
      button("Undo", () => (this.drawing.corners.pop(), this.redraw())),
      button("Cancel", () => this.stop()),
    );
    L.DomEvent.disableClickPropagation(this.bar);
    this.map.getContainer().append(this.bar);
    page.on("click", ({ longitude, latitude }) => this.addCorner(L.latLng(latitude, longitude)));
    document.addEventListener("keydown", (event) => {
      if (!this.drawing) return;
      if (event.key === "Escape") this.stop();
      if (event.key === "Enter" && event.target === this.map.getContainer()) {
        event.stopPropagation();
        this.addCorner(this.map.getCenter());
      }
    }, true);
  }

  /** The map may run past 180 degrees, where the server's longitudes turn negative. */
  place([longitude, latitude]) {
    return [latitude, longitude + 360 * Math.round((this.map.getCenter().lng - longitude) / 360)];
  }

  /** `areas` are pairs of a kind and its corners, as in a query. */
  show(neighbours, removed, areas) {
    this.shapes.clearLayers();
    for (const [kind, text] of areas) {
      const numbers = text.split(",").map(Number);
      const corners = numbers.flatMap((x, i) => (i % 2 ? [] : [[x, numbers[i + 1]]]));
      if (corners.flat().every(Number.isFinite)) {
        L.polygon(corners.map((corner) => this.place(corner)), { color: AREA_KINDS[kind].colour, weight: 2, fillOpacity: 0.3, interactive: false }).addTo(this.shapes);
      }
    }
    for (const building of neighbours) {
      const isGone = removed.includes(building.at.join());
      const style = isGone ? { color: "#c2410c", weight: 2, dashArray: "4 3", fillColor: "#fff" } : { color: "#fff", weight: 1, fillColor: building.role === "counts" ? "#1b2430" : "#8791a0" };
      const rings = building.rings.map((ring) => ring.map((corner) => this.place(corner)));
      L.polygon(rings, { ...style, fillOpacity: 0.85, bubblingMouseEvents: false, className: `neighbour ${isGone ? "gone" : building.role}` })
        .on("click", (event) => this.addCorner(event.latlng) || this.onBuilding(building))
        .addTo(this.shapes);
    }
  }

  start(kind) {
    this.drawing = { kind, corners: [], opener: document.activeElement };
    this.map.doubleClickZoom.disable();
    this.redraw();
    this.map.getContainer().scrollIntoView({ block: "nearest" });
    this.map.getContainer().focus({ preventScroll: true });
  }

  /** Whether an area is being drawn. */
  addCorner(corner) {
    if (!this.drawing) return false;
    const { corners } = this.drawing;
    if (corners.length < MOST_CORNERS && !corners.at(-1)?.equals(corner)) corners.push(corner);
    this.redraw();
    return true;
  }

  finish() {
    const { kind, corners } = this.drawing;
    this.stop();
    this.onArea(kind, corners.map((corner) => `${corner.wrap().lng.toFixed(5)},${corner.lat.toFixed(5)}`).join());
  }

  stop() {
    if (!this.drawing) return;
    const { opener } = this.drawing;
    this.drawing = null;
    this.map.doubleClickZoom.enable();
    this.redraw();
    opener?.focus();
  }

  redraw() {
    this.sketch.clearLayers();
    this.bar.hidden = !this.drawing;
    this.map.getContainer().classList.toggle("drawing", Boolean(this.drawing));
    if (!this.drawing) return;
    const { kind, corners } = this.drawing;
    const style = { color: AREA_KINDS[kind].colour, weight: 2, interactive: false };
    this.prompt.textContent = corners.length ? `${corners.length} corner${corners.length > 1 ? "s" : ""}. An area needs three or more.` : AREA_KINDS[kind].prompt;
    this.finisher.disabled = corners.length < 3;
    L.polygon(corners, { ...style, dashArray: "5 4" }).addTo(this.sketch);
    for (const corner of corners) L.circleMarker(corner, { ...style, radius: 4, fillColor: "#fff", fillOpacity: 1 }).addTo(this.sketch);
  }
}
