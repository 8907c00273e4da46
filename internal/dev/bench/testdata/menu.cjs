// The benchmark's menu as a team would write it in Node. It records nothing.
const UssdMenu = require("ussd-menu-builder");

module.exports = function buildMenu() {
  const menu = new UssdMenu();
  menu.startState({ run: () => menu.con("Hello\n1. Get data\n2. My number\n3. Language"), next: { 1: "bundles" } });
  menu.state("bundles", {
    run: () => menu.con("Pick a bundle\n1. One day\n2. Price list\n0. Back"),
    next: { 2: "prices" },
  });
  menu.state("prices", { run: () => menu.end(`One day is ${(150 / 100).toFixed(2)}`) });
  return menu;
};
