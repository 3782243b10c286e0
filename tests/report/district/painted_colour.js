// A function that gives the colour, as "red,green,blue,opacity", that a layer of the map has painted at a position.
// The layer is named by its place from the bottom: 1 for the ground, and 3 for the sites.
(layer, longitude, latitude) => {
  const frame = document.getElementById("map").getBoundingClientRect();
  const offset = districtPage.map.latLngToContainerPoint([latitude, longitude]);
  const [x, y] = [frame.x + offset.x, frame.y + offset.y];
  const tile = [...document.querySelectorAll("#map canvas")].findLast((canvas) => {
    const box = canvas.getBoundingClientRect();
    const isOfLayer = canvas.closest(".leaflet-layer").style.zIndex === String(layer);
    return isOfLayer && x >= box.left && x < box.right && y >= box.top && y < box.bottom;
  });
  const box = tile.getBoundingClientRect();
  const copy = new OffscreenCanvas(256, 256).getContext("2d");
  copy.drawImage(tile, 0, 0);
  return copy.getImageData(x - box.left, y - box.top, 1, 1).data.join();
};
