// @ts-check
'use strict';

/**
 * Shows only the rows that hold every word typed.
 * @param {HTMLInputElement} input
 */
function connectFilter(input) {
  const rows = Array.from(input.closest('section')?.querySelectorAll('tr') ?? []).slice(1);
  const texts = rows.map(row => Array.from(row.cells, cell => cell.textContent).join(' ').toLowerCase());
  input.addEventListener('input', () => {
    const words = input.value.toLowerCase().split(/\s+/);
    rows.forEach((row, index) => { row.hidden = !words.every(word => texts[index].includes(word)); });
    if (input.nextElementSibling)
      input.nextElementSibling.textContent = `${rows.filter(row => !row.hidden).length} of ${rows.length}`;
  });
}

/**
 * One view for all the pictures.
 * @param {SVGSVGElement[]} panes
 * @param {HTMLInputElement} zoom
 * @param {Element} readout
 */
function connectZoom(panes, zoom, readout) {
  const { width, height } = panes[0].viewBox.baseVal;
  const centre = { x: width / 2, y: height / 2 };

  function draw() {
    const wide = width / 2 ** zoom.valueAsNumber, high = height / 2 ** zoom.valueAsNumber;
    centre.x = Math.min(Math.max(centre.x, wide / 2), width - wide / 2);
    centre.y = Math.min(Math.max(centre.y, high / 2), height - high / 2);
    for (const pane of panes) pane.setAttribute('viewBox', `${centre.x - wide / 2} ${centre.y - high / 2} ${wide} ${high}`);
  }

  zoom.addEventListener('input', draw);
  for (const pane of panes) {
    const pixelAt = (/** @type {MouseEvent} */ event) =>
      new DOMPoint(event.clientX, event.clientY).matrixTransform(pane.getScreenCTM()?.inverse());
    let held = new DOMPoint();
    pane.addEventListener('pointerdown', event => { held = pixelAt(event); });
    pane.addEventListener('pointermove', event => {
      const pixel = pixelAt(event);
      readout.textContent = `x=${Math.floor(pixel.x)} y=${Math.floor(pixel.y)}`;
      if (!event.buttons) return;
      centre.x += held.x - pixel.x;
      centre.y += held.y - pixel.y;
      draw();
    });
    pane.addEventListener('dblclick', event => {
      ({ x: centre.x, y: centre.y } = pixelAt(event));
      zoom.valueAsNumber += 1.5;
      draw();
    });
  }
}

for (const input of Array.from(document.querySelectorAll('input'))) {
  const readout = document.getElementById('pixel');
  if (input.id !== 'zoom') connectFilter(input);
  else if (readout) connectZoom(Array.from(document.querySelectorAll('svg')).filter(svg => svg.matches('.pane')), input, readout);
}
