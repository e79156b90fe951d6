// The turning drive. The server gives every outline, place and arrow; this only draws them.
"use strict";

class DriveView {
  static FRAMES_PER_SECOND = 16;

  constructor(canvas) {
    this.canvas = canvas;
    this.time = 0;
    this.turning = !matchMedia("(prefers-reduced-motion: reduce)").matches;
    new ResizeObserver(() => this.draw()).observe(canvas);
    let last = performance.now();
    const tick = (now) => {
      const before = Math.floor(this.time);
      if (this.turning) this.time += (Math.min(Math.max(now - last, 0), 100) / 1000) * DriveView.FRAMES_PER_SECOND;
      last = now;
      if (Math.floor(this.time) !== before) this.draw();
      requestAnimationFrame(tick);
    };
    requestAnimationFrame(tick);
  }

  static path(loops, centres = [], radius = 0) {
    const path = new Path2D();
    for (const loop of loops) {
      loop.forEach(([x, y], k) => (k ? path.lineTo(x, y) : path.moveTo(x, y)));
      path.closePath();
    }
    for (const [x, y] of centres) {
      path.moveTo(x + radius, y);
      path.arc(x, y, radius, 0, 2 * Math.PI);
    }
    return path;
  }

  // The old arrows belong to the old drive, so they go.
  show(drive) {
    this.arrows = null;
    this.drive = {
      ...drive,
      housing: DriveView.path(drive.housing),
      pins: DriveView.path([], drive.pins, drive.pinRadius),
      disk: DriveView.path(drive.disk),
      carried: DriveView.path(drive.posts, drive.stations, drive.stationRadius),
    };
    this.draw();
  }

  draw() {
    if (!this.drive) return;
    const { canvas, drive, pinned } = this;
    const size = Math.max(Math.round(canvas.clientWidth * devicePixelRatio), 1), pen = canvas.getContext("2d");
    if (canvas.width !== size || canvas.height !== size) canvas.width = canvas.height = size;
    pen.resetTransform();
    pen.clearRect(0, 0, size, size);
    const scale = canvas.width / (2.04 * Math.max(drive.radius, pinned?.radius ?? 0));
    const count = drive.centres.length, frame = Math.floor(this.time) % count, laps = Math.floor(this.time / count);
    const pixel = devicePixelRatio / scale;
    const paint = (path, fill, stroke = "#555") => {
      Object.assign(pen, { fillStyle: fill, strokeStyle: stroke, lineWidth: (fill ? 0.8 : 1.6) * pixel });
      if (fill) pen.fill(path, "evenodd");
      pen.stroke(path);
    };
    const place = (of, centre = [0, 0], rotation = 0) => {
      pen.setTransform(scale, 0, 0, -scale, canvas.width / 2, canvas.height / 2);
      if (of) pen.rotate(laps * of.back);
      pen.translate(...centre);
      pen.rotate(rotation);
    };
    place(null);
    paint(drive.housing, "#dfe2e6");
    paint(drive.pins, "#9aa1ab");
    place(drive, drive.centres[frame], drive.rotations[frame]);
    paint(drive.disk, "#bcd9ee");
    place(drive, [0, 0], drive.carrier[frame]);
    paint(drive.carried, "#9aa1ab");
    if (pinned) {
      place(pinned, pinned.centres[frame], pinned.rotations[frame]);
      paint(pinned.disk, null, "#b0568a");
    }
    place(drive);
    paint(this.arrowPath(this.arrows?.[frame] ?? [], 7 * pixel), null, "#d55e00");
  }

  arrowPath(arrows, head) {
    const path = new Path2D();
    for (const [[x0, y0], [x, y]] of arrows) {
      const way = Math.atan2(y - y0, x - x0), barb = Math.min(head, Math.hypot(x - x0, y - y0) / 2);
      for (const [turn, length] of [[0, Math.hypot(x - x0, y - y0)], [0.4, barb], [-0.4, barb]]) {
        path.moveTo(x - length * Math.cos(way + turn), y - length * Math.sin(way + turn));
        path.lineTo(x, y);
      }
    }
    return path;
  }
}
