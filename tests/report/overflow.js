// The elements that stand out to the right of the window, other than in a box that scrolls or clips.
[...document.querySelectorAll("body *")]
  .filter((one) => {
    for (let box = one.parentElement; box !== document.body; box = box.parentElement) {
      if (getComputedStyle(box).overflowX !== "visible") return false;
    }
    return one.getBoundingClientRect().right > document.documentElement.clientWidth + 1;
  })
  .map((one) => `${one.tagName} #${one.id} .${one.getAttribute("class")}: ${one.textContent.slice(0, 40)}`);
