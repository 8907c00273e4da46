// The whole menu as cards and arrows, laid out by itself.
import dagre from "../../vendor/dagre.js";
import { cardCounts, exitCount } from "./counts.js";
import { button, h, icon, svg } from "./dom.js";
import { kinds, nameOf } from "./kinds.js";
import { open } from "./links.js";
import { marker } from "./marks.js";
import { state } from "./state.js";
import { owns, treeOf } from "./tree.js";

/** @typedef {Map<string, {x: number, y: number}>} Places */

// These match .map-card in builder-views.css.
const width = 176;
const head = 34;
const line = 22;
const margin = 24;

const camera = { x: margin, y: margin, zoom: 0 };
/** @type {{shape: string, places: Places}} */
let laid = { shape: "", places: new Map() };

/** @param {string} id */
const listed = (id) => (treeOf(state.menu).exits.get(id) ?? []).filter((exit) => exit.label);
/** @param {string} id */
const heightOf = (id) => head + listed(id).length * line;

/** Only the tree is laid out, which keeps options in their order; other links are drawn over it. */
function layOut() {
  const { owner } = treeOf(state.menu);
  const shape = [...owner].map(([id, by]) => [id, by?.from, heightOf(id)]).join();
  if (shape === laid.shape) return laid.places;
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({ rankdir: "LR", nodesep: 16, ranksep: 48 });
  for (const [id, by] of owner) {
    graph.setNode(`:${id}`, { width, height: heightOf(id) });
    if (by) graph.setEdge(`:${by.from}`, `:${id}`, {});
  }
  dagre.layout(graph, { disableOptimalOrderHeuristic: true });
  const corner = (/** @type {string} */ id) => ({
    x: graph.node(`:${id}`).x - width / 2,
    y: graph.node(`:${id}`).y - heightOf(id) / 2,
  });
  laid = { shape, places: new Map([...owner.keys()].map((id) => [id, corner(id)])) };
  return laid.places;
}

/** @param {Places} places */
function arrows(places) {
  const tree = treeOf(state.menu);
  return [...places].flatMap(([id, from]) =>
    (tree.exits.get(id) ?? []).map((exit) => {
      const to = places.get(exit.to);
      if (!to) return null;
      const x = from.x + width;
      const y = from.y + (exit.label ? head + (listed(id).indexOf(exit) + 0.5) * line : head / 2);
      const end = to.y + head / 2;
      const look = [!owns(tree, exit) && "link", (id === state.step || exit.to === state.step) && "near"]
        .filter(Boolean)
        .join(" ");
      return svg("path", {
        class: look,
        d: `M${x} ${y}C${x + 30} ${y} ${to.x - 30} ${end} ${to.x} ${end}m-5 -4l5 4l-5 4`,
      });
    }),
  );
}

/** @param {Places} places */
function cards(places) {
  const marks = marker();
  return [...places].map(([id, { x, y }]) => {
    const { type } = state.menu.steps[id];
    const card = h(
      "button",
      {
        type: "button",
        class: `map-card ${type}`,
        "aria-current": id === state.step && "true",
        title: nameOf(state.menu, id),
        click: () => open(id),
      },
      h("strong", {}, icon(kinds[type].icon), h("bdi", {}, nameOf(state.menu, id)), marks(id)),
      listed(id).map((exit) =>
        h("span", {}, exit.key && `${exit.key}. `, h("bdi", {}, exit.label), exitCount(id, exit)),
      ),
      cardCounts(id),
    );
    card.style.translate = `${x}px ${y}px`;
    return card;
  });
}

export function mapView() {
  const places = layOut();
  const sheet = h("div", { class: "map-sheet" }, svg("svg", { "aria-hidden": "true" }, arrows(places)), cards(places));
  const frame = h("div", { class: "map" }, sheet);
  const pan = (dx = 0, dy = 0) => {
    camera.x += dx;
    camera.y += dy;
    sheet.style.transform = `translate(${camera.x}px, ${camera.y}px) scale(${camera.zoom})`;
  };
  const zoom = (/** @type {number} */ by, x = frame.clientWidth / 2, y = frame.clientHeight / 2) => {
    const factor = Math.min(Math.max(camera.zoom * by, 0.02), 2) / camera.zoom;
    camera.zoom *= factor;
    pan((camera.x - x) * (factor - 1), (camera.y - y) * (factor - 1));
  };
  const fit = () => {
    const right = Math.max(...[...places.values()].map(({ x }) => x + width));
    const bottom = Math.max(...[...places].map(([id, { y }]) => y + heightOf(id)));
    camera.zoom = Math.min((frame.clientWidth - 2 * margin) / right, (frame.clientHeight - 2 * margin) / bottom, 1);
    Object.assign(camera, {
      x: (frame.clientWidth - right * camera.zoom) / 2,
      y: (frame.clientHeight - bottom * camera.zoom) / 2,
    });
    pan();
  };
  const reveal = (/** @type {Element | null} */ card) => {
    const outer = frame.getBoundingClientRect();
    const inner = card?.getBoundingClientRect();
    if (
      !inner ||
      (inner.right > outer.left && inner.left < outer.right && inner.bottom > outer.top && inner.top < outer.bottom)
    )
      return;
    pan(outer.left + margin - inner.left, outer.top + outer.height / 2 - inner.top);
  };
  frame.addEventListener("wheel", (event) => {
    event.preventDefault();
    const { left, top } = frame.getBoundingClientRect();
    zoom(Math.exp(-event.deltaY / 400), event.clientX - left, event.clientY - top);
  });
  frame.addEventListener(
    "pointerdown",
    (event) => /** @type {Element} */ (event.target).closest("button") || frame.setPointerCapture(event.pointerId),
  );
  frame.addEventListener(
    "pointermove",
    (event) => frame.hasPointerCapture(event.pointerId) && pan(event.movementX, event.movementY),
  );
  sheet.addEventListener("focusin", (event) => reveal(/** @type {Element} */ (event.target)));
  frame.append(
    h(
      "div",
      { class: "row map-tools" },
      button("−", () => zoom(0.8), "", { "aria-label": "Zoom out" }),
      button("+", () => zoom(1.25), "", { "aria-label": "Zoom in" }),
      button("Fit", fit, ""),
    ),
  );
  queueMicrotask(() => {
    if (!camera.zoom) {
      fit();
      // A menu too large to read whole opens at a size that can be read.
      if (camera.zoom < 0.55) zoom(0.7 / camera.zoom, 0);
    }
    pan();
    reveal(sheet.querySelector("[aria-current]"));
  });
  return frame;
}
