// Drawing a fault tree: gates, and the events that feed them.
/** @import {ItemLook, Part, Tree} from "../types.js" */
import { button } from "../controls.js";
import { gateScene } from "../layout/gates.js";
import { wrapped } from "../layout/labels.js";
import { freshName, sameName } from "../names.js";
import {
  gateNames,
  group,
  idOf,
  isCircular,
  leafNames,
  parentOf,
  partAt,
  partsIn,
  ROOT,
  remove,
  replace,
} from "../trees.js";
import { say } from "../words.js";
import { TreeTool } from "./tree.js";

const KINDS = ["or", "and", "k_of_n"];

export class GateTool extends TreeTool {
  /** What stands within a gate's symbol. @param {Part} gate */
  kindOf({ gate = "", before = [], parts }) {
    if (gate === "k_of_n") return `${before[0]}/${parts.length}`;
    return KINDS.includes(gate) ? say(gate) : [gate.toUpperCase(), ...before].join(" ");
  }

  /** @param {Part} part @returns {string} */
  inWords(part) {
    if (!part.gate) return part.name;
    const parts = part.parts.map((inner) => (inner.gate ? `(${this.inWords(inner)})` : inner.name)).join(", ");
    const gate = say("gate_of", { kind: this.kindOf(part), parts: parts || say("no_inputs") });
    return part.name ? `${part.name}: ${gate}` : gate;
  }

  /** @param {Part} part @param {string} id @returns {ItemLook} */
  lookOf(part, id) {
    const lines = part.name ? wrapped(part.name) : [];
    if (!part.gate)
      return {
        id,
        look: "block",
        lines,
        spoken: say("event_named", { name: part.name }),
        marked: this.pointsAt(part.name),
      };
    return { id, look: "gate", lines, caption: this.kindOf(part), spoken: this.inWords(part) };
  }

  scene() {
    const { root } = this.drawing;
    return root
      ? gateScene(root, (part, id) => this.lookOf(part, id), gateNames(this.drawing))
      : { items: [], wires: [], extent: [] };
  }

  /** The gate that gets new inputs: the selected one, or that of the selected event, or the top. @param {Tree} tree */
  receiver(tree) {
    const part = partAt(tree, this.editor.selected ?? ROOT);
    return part && (part.gate ? part : parentOf(tree, part));
  }

  /** Makes a gate the top. A model file must name its top. @param {Tree} tree @param {Part} gate */
  crown(tree, gate) {
    const taken = [...gateNames(tree), ...leafNames(tree)];
    if (this.editor.format.isModel) gate.name = freshName(taken, (number) => (number > 1 ? `top ${number}` : "top"));
    tree.root = gate;
    return gate;
  }

  /** @param {Tree} tree @param {Part} input */
  feed(tree, input) {
    const gate = this.receiver(tree) ?? this.crown(tree, group("or", tree.root ? [tree.root] : []));
    gate.parts.push(input);
  }

  addEvent() {
    this.change((tree) => {
      const event = this.newLeaf(tree);
      this.feed(tree, event);
      return this.added(tree, event, event.name);
    });
  }

  /** @param {string} kind */
  addGate(kind) {
    this.change((tree) => {
      const gate = group(kind, []);
      if (tree.root) this.feed(tree, gate);
      else this.crown(tree, gate);
      return this.added(tree, gate, this.inWords(gate));
    });
  }

  toolbar() {
    return [
      button("add_or", () => this.addGate("or"), "diagram-adding"),
      button("add_and", () => this.addGate("and"), "diagram-adding"),
      button("add_event", this.drawing.root !== null && (() => this.addEvent()), "diagram-adding"),
    ];
  }

  prompt() {
    const part = partAt(this.drawing, this.editor.selected);
    if (!this.drawing.root) return say("prompt_top");
    if (!part) return say("prompt_top_inputs");
    return part.gate ? say("prompt_inputs") : say("prompt_same_gate", { name: part.name });
  }

  /** @param {string} id */
  remove(id) {
    this.changePart(id, (tree, part) => {
      const parent = parentOf(tree, part);
      const said = say("deleted", { name: this.inWords(part) });
      remove(tree, part);
      return { select: parent ? idOf(tree, parent) : null, focus: "canvas", said };
    });
  }

  /** @param {string} id */
  panel(id) {
    const part = /** @type {Part} */ (partAt(this.drawing, id));
    /** An event may stand for a gate, but not for one above it. @param {string} name */
    const circular = (name) => {
      const trial = structuredClone(this.drawing);
      Object.assign(partAt(trial, id) ?? {}, { name });
      return isCircular(trial) && say("circular");
    };
    return {
      title: say(part.gate ? "selected_gate" : "selected_event"),
      fields: part.gate
        ? [
            ...this.gateFields(
              id,
              part,
              KINDS.map((kind) => [kind, say(kind)]),
            ),
            this.gateNameField(id, part),
          ]
        : [this.leafField(id, part, circular)],
      actions: [
        button("gate_above", () => this.putGateAbove(id)),
        ...this.shiftButtons(id, part),
        button("delete", () => this.remove(id), "danger"),
      ],
    };
  }

  /** @param {string} id @param {Part} gate */
  gateNameField(id, gate) {
    const uses = partsIn(this.drawing.root).filter((part) => !part.gate && part.name === gate.name);
    const taken = [
      ...partsIn(this.drawing.root)
        .filter((part) => part !== gate && !uses.includes(part))
        .map((part) => part.name),
      ...this.editor.offered("components"),
    ];
    const needed = uses.length > 0 || (id === ROOT && this.editor.format.isModel);
    /** @param {string} name */
    const refusal = (name) =>
      name
        ? this.misfit(name) || (taken.some((other) => sameName(name, other)) && say("name_taken"))
        : needed && say("name_needed");
    return this.nameField("gate_name", gate.name, refusal, (tree, name) => {
      const own = /** @type {Part} */ (partAt(tree, id));
      const renamed = { from: own.name, to: name };
      for (const part of partsIn(tree.root))
        if (part === own || (!part.gate && part.name === renamed.from)) part.name = name;
      return { renamed };
    });
  }

  /** @param {string} id */
  putGateAbove(id) {
    this.changePart(id, (tree, part) => {
      const gate = group((part.gate ?? parentOf(tree, part)?.gate) === "or" ? "and" : "or", [part]);
      if (id === ROOT) this.crown(tree, gate);
      else replace(tree, part, gate);
      return this.added(tree, gate, this.inWords(gate));
    });
  }
}
