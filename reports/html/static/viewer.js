// A small 3D viewer on a 2D canvas: translucent faces, lines and marks, in parallel projection.
// Coordinates come as flat lists of millimetres: three for a point, six for a line.

const EDGE = "#4a5563";
const LOAD = "#c22a1e";
const SUPPORTS = [["▲", "#0b7a5c"], ["●", "#1459b3"], ["■", "#7a4fb0"], ["◆", "#9a5b00"], ["▼", "#00839b"]];

class Viewer {
  constructor(figure, view) {
    this.canvas = figure.querySelector("canvas");
    this.legend = figure.querySelector(".legend");
    this.view = { faces: [], context: [], bars: [], leftOut: [], supports: [], loads: [], ...view };
    this.load = 0;
    this.describe();
    this.listen(figure);
    this.look("start");
  }

  describe() {
    const { bars, supports, leftOut, box } = this.view;
    const entries = [
      ...bars.map((group) => ["▬", group.colour, group.label]),
      ...supports.map(([kind], index) => [...SUPPORTS[index % SUPPORTS.length], kind]),
    ];
    if (leftOut.length) entries.push(["┅", LOAD, "Left out of the analysis"]);
    if (box && !bars.length) entries.push(["", "", "No bars here"]);
    for (const [sign, colour, label] of entries) {
      const entry = this.legend.appendChild(document.createElement("span"));
      const mark = Object.assign(document.createElement("b"), { textContent: sign });
      mark.style.color = colour;
      entry.append(mark, label);
    }
  }

  listen(figure) {
    figure.addEventListener("click", ({ target }) => {
      if (target.dataset.look) this.look(target.dataset.look);
      if (target.dataset.zoom) this.magnify(Number(target.dataset.zoom));
    });
    let last = null;
    this.canvas.addEventListener("pointerdown", (event) => this.canvas.setPointerCapture(event.pointerId));
    this.canvas.addEventListener("pointermove", (event) => {
      if (last && this.canvas.hasPointerCapture(event.pointerId)) {
        this.drag(event.clientX - last.clientX, event.clientY - last.clientY, event.shiftKey);
      }
      last = event.buttons ? event : null;
    });
    this.canvas.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: [-15, 0], ArrowRight: [15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] }[event.key];
      if (!step) return;
      event.preventDefault();
      this.drag(...step, event.shiftKey);
    });
    // The wheel scrolls the page until the picture has been clicked.
    this.canvas.addEventListener("wheel", (event) => {
      if (document.activeElement !== this.canvas) return;
      event.preventDefault();
      this.magnify(event.deltaY < 0 ? 1.15 : 1 / 1.15);
    }, { passive: false });
  }

  look(from) {
    const { azimuth, elevation, square } = this.view;
    [this.azimuth, this.elevation] = {
      start: [azimuth, elevation], top: [square, Math.PI / 2], front: [square, 0], side: [square + Math.PI / 2, 0],
    }[from];
    this.fit();
    this.draw();
  }

  drag(dx, dy, shifts) {
    if (shifts) {
      const pixels = this.canvas.width / this.canvas.clientWidth;
      this.shift = [this.shift[0] + dx * pixels, this.shift[1] + dy * pixels];
    } else {
      this.azimuth -= dx / 120;
      this.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.elevation + dy / 120));
    }
    this.drawSoon();
  }

  magnify(factor) {
    this.scale *= factor;
    this.shift = this.shift.map((value) => value * factor);
    this.drawSoon();
  }

  // Rightwards, upwards and towards the eye.
  axes() {
    const [c, s] = [Math.cos(this.azimuth), Math.sin(this.azimuth)];
    const [level, rise] = [Math.cos(this.elevation), Math.sin(this.elevation)];
    return [[-s, c, 0], [-c * rise, -s * rise, level], [c * level, s * level, rise]];
  }

  fit() {
    const { edges, context, leftOut, box } = this.view;
    const points = edges.length + leftOut.length ? edges.concat(context, leftOut) : box;
    const span = (axis) => {
      let [low, high] = [Infinity, -Infinity];
      for (let i = 0; i < points.length; i += 3) {
        const value = dot(axis, points, i);
        [low, high] = [Math.min(low, value), Math.max(high, value)];
      }
      return { middle: (low + high) / 2, size: Math.max(high - low, 1) };
    };
    const axes = this.axes();
    const spans = axes.map(span);
    this.pivot = [0, 1, 2].map((k) => axes.reduce((sum, axis, n) => sum + axis[k] * spans[n].middle, 0));
    this.canvas.width = 2 * Math.max(this.canvas.clientWidth, 320);
    this.canvas.height = this.canvas.width * (this.canvas.clientHeight / this.canvas.clientWidth || 0.75);
    this.scale = 0.86 * Math.min(this.canvas.width / spans[0].size, this.canvas.height / spans[1].size);
    this.shift = [0, 0];
  }

  drawSoon() {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.draw());
  }

  draw() {
    const { canvas, view, scale } = this;
    const pen = canvas.getContext("2d");
    const [right, up, eye] = this.axes();
    const x0 = canvas.width / 2 + this.shift[0] - scale * dot(right, this.pivot);
    const y0 = canvas.height / 2 + this.shift[1] + scale * dot(up, this.pivot);
    const at = (points, i) => [x0 + scale * dot(right, points, i), y0 - scale * dot(up, points, i)];
    pen.clearRect(0, 0, canvas.width, canvas.height);
    pen.lineCap = "round";

    // A mid-surface has no normal: it is seen from both sides.
    for (const [normal, rings] of view.faces.filter(([normal]) => !normal || dot(eye, normal) > 0)) {
      pen.beginPath();
      for (const ring of rings) {
        pen.moveTo(...at(ring, 0));
        for (let i = 3; i < ring.length; i += 3) pen.lineTo(...at(ring, i));
      }
      const opacity = normal ? 0.18 - 0.08 * dot(up, normal) + 0.05 * dot(right, normal) : 0.07;
      pen.fillStyle = `rgba(96, 112, 132, ${opacity})`;
      pen.fill("evenodd");
    }
    strokeLines(pen, at, view.context, "#c3c9d1", 1.5);
    strokeLines(pen, at, view.edges, EDGE, view.edges.length < 6000 ? 1.8 : 1.2);
    for (const [lines, opacity] of [["faint", 0.13], ["lines", 1]]) {
      for (const group of view.bars) {
        const width = 0.7 * group.diameter * scale; // a bar too thin to draw is drawn paler, or a mesh would be a blot
        pen.globalAlpha = opacity * Math.min(Math.max((width / 1.5) ** 2, 0.15), 1);
        strokeLines(pen, at, group[lines], group.colour, Math.max(width, 1.5));
      }
    }
    pen.globalAlpha = 1;
    pen.setLineDash([8, 8]);
    strokeLines(pen, at, view.leftOut, LOAD, 2.5);
    pen.setLineDash([]);
    drawArrows(pen, at, view.loads[this.load] ?? [], right, up);
    drawSupports(pen, at, view.supports);
    drawAxes(pen, right, up);
  }
}

function dot(axis, points, i = 0) {
  return axis[0] * points[i] + axis[1] * points[i + 1] + axis[2] * points[i + 2];
}

function strokeLines(pen, at, lines, colour, width) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  for (let i = 0; i < lines.length; i += 6) {
    pen.beginPath(); // one long path is far slower to fill than many short ones
    pen.moveTo(...at(lines, i));
    pen.lineTo(...at(lines, i + 3));
    pen.stroke();
  }
}

function drawArrows(pen, at, arrows, right, up) {
  Object.assign(pen, { strokeStyle: LOAD, lineWidth: 1.3, globalAlpha: 0.7 });
  const longest = arrows.length > 1800 ? 36 : 64;
  for (let i = 0; i < arrows.length; i += 6) {
    const [x, y] = at(arrows, i);
    const size = Math.hypot(arrows[i + 3], arrows[i + 4], arrows[i + 5]) || 1;
    const [dx, dy] = [dot(right, arrows, i + 3) / size, -dot(up, arrows, i + 3) / size];
    const length = longest * (0.4 + 0.6 * size / 1000);
    pen.beginPath();
    for (const [back, aside] of [[length, 0], [8, 3.5], [8, -3.5]]) {
      pen.moveTo(x, y);
      pen.lineTo(x - dx * back + dy * aside, y - dy * back - dx * aside);
    }
    pen.stroke();
  }
  pen.globalAlpha = 1;
}

function drawSupports(pen, at, supports) {
  supports.forEach(([, points], index) => {
    const [sign, fillStyle] = SUPPORTS[index % SUPPORTS.length];
    const font = `${points.length > 600 ? 11 : 24}px sans-serif`;
    Object.assign(pen, { font, fillStyle, textAlign: "center", textBaseline: "middle" });
    for (let i = 0; i < points.length; i += 3) pen.fillText(sign, ...at(points, i));
  });
}

function drawAxes(pen, right, up) {
  const [x, y] = [66, pen.canvas.height - 60];
  Object.assign(pen, { font: "20px sans-serif", fillStyle: EDGE, strokeStyle: EDGE, lineWidth: 1.5 });
  Object.assign(pen, { textAlign: "center", textBaseline: "middle" });
  [..."xyz"].forEach((name, k) => {
    if (Math.hypot(right[k], up[k]) < 0.2) return;
    pen.beginPath();
    pen.moveTo(x, y);
    pen.lineTo(x + 34 * right[k], y - 34 * up[k]);
    pen.stroke();
    pen.fillText(name, x + 48 * right[k], y - 48 * up[k]);
  });
}

// The pieces of the model's bars that lie within a box, by group. `packing.packed_bars` describes `numbers`.
function barsWithin(numbers, groups, { box, band, square }) {
  const found = groups.map((group) => ({ ...group, lines: [], faint: [] }));
  const depth = [Math.cos(square), Math.sin(square), 0];
  const standsOut = (end) => !band || (dot(depth, end) >= band[0] && dot(depth, end) <= band[1]);
  const count = numbers[0];
  const [from, to] = [[0, 0, 0], [0, 0, 0]];
  let next = 1 + 2 * count;
  for (let bar = 0; bar < count; bar++) {
    for (let point = 0; point < numbers[1 + count + bar]; point++) {
      let [enters, leaves] = [0, 1];
      for (let k = 0; k < 3; k++) {
        from[k] = to[k];
        to[k] += numbers[next++];
        const along = to[k] - from[k] || 1e-9;
        const [low, high] = [(box[k] - from[k]) / along, (box[k + 3] - from[k]) / along];
        enters = Math.max(enters, Math.min(low, high));
        leaves = Math.min(leaves, Math.max(low, high));
      }
      if (point === 0 || enters >= leaves) continue;
      const ends = [enters, leaves].map((share) => from.map((value, k) => value + share * (to[k] - value)));
      found[numbers[1 + bar]][ends.every(standsOut) ? "lines" : "faint"].push(...ends.flat());
    }
  }
  const present = found.filter((group) => group.lines.length + group.faint.length);
  return present.map((group, at) => ({ ...group, colour: groups[at].colour })); // as in `Scenery.legend`
}
