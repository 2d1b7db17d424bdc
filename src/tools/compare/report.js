// Shows the report's data. Text from it reaches the page through textContent alone.
'use strict';

const ZOOM_PIXELS = 15;
const MAX_LISTED = 200;
const SIDES = ['reference', 'other'];

const find = selector => document.querySelector(selector);
const findAll = selector => [...document.querySelectorAll(selector)];
const report = JSON.parse(find('#data').textContent);

// The full-size pictures of the frame that is shown, as canvases, by name.
let canvases = {};
let shownFrame = null;

function add(parent, tag, text = '', className = '') {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  element.className = className;
  return element;
}

function press(buttons, pressed) {
  for (const button of buttons) button.setAttribute('aria-pressed', button === pressed);
}

function addTable(parent, rows, headings = []) {
  const table = add(parent, 'table');
  const head = add(table, 'tr');
  for (const heading of headings) add(head, 'th', heading);
  for (const row of rows) {
    const line = add(table, 'tr');
    for (const cell of row.flat()) add(line, 'td', cell);
  }
}

function addDetails(parent, title, open = false) {
  const details = add(parent, 'details');
  details.open = open;
  add(details, 'summary', title);
  return details;
}

function showFault(fault) {
  const section = find('#fault');
  section.replaceChildren();
  if (!fault) return;
  add(section, 'h3', 'First draw at fault');
  add(section, 'pre', `${fault.call} ${fault.text}`);
  if (fault.note) add(section, 'p', fault.note, 'trouble');
  const differences = Object.entries(fault.state_differences);
  if (differences.length) {
    addTable(addDetails(section, 'State on which the drivers disagree', true), differences,
             ['', 'Indium', 'Other']);
  }
  add(addDetails(section, 'The calls before it'), 'pre', fault.calls_before.join('\n'));
  for (const [name, source] of Object.entries(fault.shaders))
    add(addDetails(section, name), 'pre', source);
  for (const [title, values] of [['Uniforms', fault.uniforms], ['State', fault.state]]) {
    if (Object.keys(values).length) addTable(addDetails(section, title), Object.entries(values));
  }
}

function zoom(x, y) {
  if (!canvases.reference) return;
  find('#position').textContent = `x ${x}, y ${y} from top`;
  for (const side of SIDES) {
    const source = canvases[side], target = find(`#zoom canvas.${side}`);
    const context = target.getContext('2d'), half = ZOOM_PIXELS >> 1;
    const size = target.width, cell = size / ZOOM_PIXELS;
    context.imageSmoothingEnabled = false;
    context.clearRect(0, 0, size, size);
    context.drawImage(source, x - half, y - half, ZOOM_PIXELS, ZOOM_PIXELS, 0, 0, size, size);
    context.strokeStyle = '#f0f';
    context.strokeRect(half * cell, half * cell, cell, cell);
    const color = source.getContext('2d').getImageData(x, y, 1, 1).data;
    find(`#zoom p.${side}`).textContent = `${side}\n${color.join(' ')}`;
  }
}

// The heat map marks real differences with full red, and their size with green.
function zoomToWorstPixel() {
  const {width, height} = canvases.heat;
  const data = canvases.heat.getContext('2d').getImageData(0, 0, width, height).data;
  let worst = (height >> 1) * width + (width >> 1), largest = -1;
  for (let i = 0; i < width * height; i++) {
    if (data[4 * i] === 255 && data[4 * i + 1] > largest) [worst, largest] = [i, data[4 * i + 1]];
  }
  zoom(worst % width, Math.floor(worst / width));
}

async function loadCanvas(url) {
  const image = new Image();
  image.src = url;
  await image.decode();
  const canvas = document.createElement('canvas');
  [canvas.width, canvas.height] = [image.width, image.height];
  canvas.getContext('2d', {willReadFrequently: true}).drawImage(image, 0, 0);
  return canvas;
}

async function showPictures(frame) {
  const loaded = {};
  for (const [name, url] of Object.entries(frame.pictures)) {
    for (const image of findAll(`img.${name}`)) image.src = url;
    loaded[name] = await loadCanvas(url);
    if (frame !== shownFrame) return;
  }
  canvases = loaded;
  zoomToWorstPixel();
}

function showFrame(comparison, frame) {
  shownFrame = frame;
  canvases = {};
  find('#title').textContent = `${comparison.name}: ${frame.name}`;
  find('#figures').textContent = [
    `${frame.real_pixels} pixels really differ and ${frame.allowed_pixels} differ as allowed; ` +
        `the largest difference is ${frame.largest_difference} of 255.`,
    frame.note,
    frame.pictures || frame.note ? '' : 'Its pictures were not kept; see --keep.',
  ].filter(Boolean).join('\n');
  for (const side of SIDES) find(`figcaption.${side}`).textContent = comparison[side];
  find('#pictures').hidden = !frame.pictures;
  showFault(frame.fault);
  if (frame.pictures) showPictures(frame);
}

function byWorstFrame(a, b) {
  return b.differs - a.differs || b.real_percent - a.real_percent ||
      b.allowed_pixels - a.allowed_pixels;
}

function listComparison(comparison) {
  const list = find('#list');
  const different = comparison.frames.filter(frame => frame.differs).length;
  add(list, 'h3', comparison.name);
  add(list, 'p', comparison.trouble || `${different} of ${comparison.frames.length} differ`,
      comparison.verdict);
  if (comparison.note) add(list, 'p', comparison.note, 'quiet');
  const listed = comparison.frames.filter(
      (frame, rank) => frame.pictures || frame.fault || (frame.differs && rank < MAX_LISTED));
  for (const frame of listed) {
    const button = add(list, 'button');
    add(button, 'span', frame.name + (frame.fault ? `, call ${frame.fault.call}` : ''));
    add(button, 'span', `${frame.real_percent.toFixed(2)}%`, frame.differs ? 'different' : 'same');
    button.onclick = () => {
      press(findAll('#list button'), button);
      showFrame(comparison, frame);
    };
  }
}

function connectControls() {
  const buttons = findAll('#modes button');
  for (const button of buttons) {
    button.onclick = () => {
      press(buttons, button);
      for (const view of find('#views').children) view.hidden = view.id !== button.dataset.mode;
    };
  }
  buttons[0].click();
  find('#split').oninput = event => {
    find('.stack .other').style.clipPath = `inset(0 0 0 ${event.target.value}%)`;
  };
  for (const image of findAll('#views img')) {
    image.onpointermove = event => {
      const box = image.getBoundingClientRect();
      zoom(Math.floor((event.clientX - box.left) * image.naturalWidth / box.width),
           Math.floor((event.clientY - box.top) * image.naturalHeight / box.height));
    };
  }
}

function start() {
  const {tolerance, edge, stray_percent: stray} = report.thresholds;
  find('#thresholds').textContent =
      `Allowed: ${tolerance} levels, edges moved by ${edge} px, ${stray}% of stray pixels.`;
  for (const comparison of report.comparisons) comparison.frames.sort(byWorstFrame);
  const nothing = {differs: false, real_percent: 0, allowed_pixels: 0};
  report.comparisons.sort((a, b) => Boolean(b.trouble) - Boolean(a.trouble) ||
                                    byWorstFrame(a.frames[0] ?? nothing, b.frames[0] ?? nothing));
  report.comparisons.forEach(listComparison);
  connectControls();
  find('#list button')?.click();
}

start();
